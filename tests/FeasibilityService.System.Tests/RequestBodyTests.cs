using System.IO.Compression;
using System.Net.Sockets;
using System.Text;

namespace FeasibilityService.SystemTests;

/// <summary>Bodies whose length is not known until they have been read: chunked and compressed ones.</summary>
public sealed class RequestBodyTests : SystemTest
{
    private const int Megabyte = 1 << 20;
    private const string Check = "POST /feasibility";
    private const string CheckFile = "POST /feasibility/import?factoryId=shop";
    private const string OneShort = "{ 'shortfall': 1 }";

    private static readonly (string, string) Chunked = ("Transfer-Encoding", "chunked");

    [Theory]
    [InlineData(80, 1.3)]
    [InlineData(80, 9)]
    [InlineData(3, 2.5)]
    public async Task Chunked_bodies_that_come_together_are_all_answered(int megabytesInFlight, double megabytes)
    {
        var client = (await StartShopAsync($"Limits:BodyMegabytesInFlight={megabytesInFlight}")).Client;
        var body = PaddedCheck((int)(megabytes * Megabyte));

        await Task.WhenAll(Enumerable.Range(0, Math.Min(16, 2 * megabytesInFlight))
            .Select(_ => client.ExpectAsync(200, Check, Content(body), OneShort, Chunked)));
    }

    [Fact]
    public async Task Chunked_uploads_that_stall_or_break_off_hold_up_no_other()
    {
        var service = await StartShopAsync();
        var opening = Encoding.ASCII.GetBytes(
            $"{Check} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
            + $"Transfer-Encoding: chunked\r\n\r\n{60 * Megabyte:X}\r\n");
        async Task<TcpClient> StartUploadAsync(int bytes)
        {
            var upload = Own(new TcpClient(service.Address.Host, service.Address.Port));
            await upload.GetStream().WriteAsync(opening);
            await upload.GetStream().WriteAsync(PaddedCheck(bytes));
            return upload;
        }

        (await StartUploadAsync(40 * Megabyte)).Dispose();
        await StartUploadAsync(3 * Megabyte / 2);
        await StartUploadAsync(3 * Megabyte / 2);

        await service.Client.ExpectAsync(200, Check, Content(PaddedCheck(40 * Megabyte)), OneShort, Chunked);
    }

    [Fact]
    public async Task A_gzip_body_is_unpacked_and_limited_by_its_unpacked_size()
    {
        var client = (await StartShopAsync("Limits:BodyMegabytes=3")).Client;
        const string TooLarge = "{ 'code': 'body-too-large' }";

        await client.ExpectAsync(200, Check, Content(Gzip(PaddedCheck(100)), "gzip"), OneShort);
        await client.ExpectAsync(200, Check, Content(Gzip(PaddedCheck(3 * Megabyte)), "GZIP"), OneShort, Chunked);
        await client.ExpectAsync(200, CheckFile, Content(Gzip("product,quantity\nP,11"u8.ToArray()), "gzip"), OneShort);
        await client.ExpectAsync(413, Check, Content(Gzip(PaddedCheck((3 * Megabyte) + 1)), "gzip"), TooLarge);
        await client.ExpectAsync(413, Check, Content(Gzip(PaddedCheck(50 * Megabyte)), "gzip"), TooLarge);
    }

    [Fact]
    public async Task A_body_that_is_not_whole_gzip_is_refused()
    {
        var client = (await StartShopAsync()).Client;
        var file = Encoding.ASCII.GetBytes("product,quantity\n" + string.Concat(Enumerable.Repeat("P,1\n", 11)));
        var packed = Gzip(file);

        // The rows before the cut would be a valid file, and would fit.
        foreach (var broken in new[] { file, packed[..^1], packed[..^12], packed[..5] })
            Assert.Contains("gzip", (await client.ExpectAsync(400, CheckFile, Content(broken, "gzip"))).Text);

        var unknown = await client.ExpectAsync(415, CheckFile, Content(packed, "br"), "{ 'code': 'unsupported-media-type' }");
        Assert.Equal("gzip", unknown.Headers["Accept-Encoding"]);
        await client.ExpectAsync(200, CheckFile, Content(file, "UTF-8"), OneShort);
    }

    /// <summary>White space and then the plan, so that only a body that is read to its end has the right answer.</summary>
    private static byte[] PaddedCheck(int length) =>
        Encoding.ASCII.GetBytes("""{ "factoryId": "shop", "orders": [{ "product": "P", "quantity": 11 }] }""".PadLeft(length));

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private static ByteArrayContent Content(byte[] bytes, string? encoding = null)
    {
        var content = new ByteArrayContent(bytes) { Headers = { ContentType = new("application/json") } };
        if (encoding is not null)
            content.Headers.ContentEncoding.Add(encoding);
        return content;
    }

    private async Task<ServiceProcess> StartShopAsync(params string[] settings)
    {
        var service = await StartAsync(DatabaseKind.Sqlite, settings);
        await service.Client.OpenShopAsync(capacity: 10);
        return service;
    }
}
