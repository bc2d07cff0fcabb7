namespace FeasibilityService.Api.Imports.Tables;

/// <summary>One file of a request. <paramref name="Part"/> is the name of its multipart part, or what the whole body stands for.</summary>
internal sealed record UploadedFile(string Part, ArraySegment<byte> Bytes)
{
    public Stream Open() => new MemoryStream(Bytes.Array!, Bytes.Offset, Bytes.Count, writable: false);
}
