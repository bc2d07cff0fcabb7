using FeasibilityService.Api.Exports;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace FeasibilityService.Api.Imports;

/// <summary>Describes the files that go in and out, which MVC neither binds nor formats and so cannot describe.</summary>
internal sealed class FileBodies : IOperationFilter
{
    private const string FormType = "multipart/form-data";

    private const string XlsxType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        switch (context.MethodInfo.Name)
        {
            case nameof(ImportsController.ImportFactory):
                operation.RequestBody = Body("The factory's files.", new() { [FormType] = new() { Schema = FactoryForm() } });
                break;
            case nameof(ImportsController.PreviewImport):
                var form = FactoryForm();
                form.Properties!["orders"] = Optional(File("Columns: `product`, `quantity`, and perhaps `orderId`, `release` and `due`."));
                operation.RequestBody = Body("Any of the files.", new() { [FormType] = new() { Schema = form } });
                break;
            case nameof(ImportsController.CheckFile) or nameof(ImportsController.ImportOrders):
                operation.RequestBody = Body(
                    "The file itself, under any Content-Type, or as the only part of a multipart form.",
                    new()
                    {
                        [CsvFile.MediaType] = new() { Schema = Text("CSV or TSV.") },
                        [XlsxType] = new() { Schema = File("A workbook.") },
                    });
                break;
        }
    }

    private static OpenApiRequestBody Body(string description, Dictionary<string, OpenApiMediaType> content) =>
        new() { Description = description, Required = true, Content = content };

    private static OpenApiSchema FactoryForm() => new()
    {
        Type = JsonSchemaType.Object,
        Properties = new Dictionary<string, IOpenApiSchema>
        {
            ["machines"] = Optional(File("Columns: `machine`, `capacity`, and perhaps `units`, `speed`, `type`, `reserve` and dates.")),
            ["routings"] = Optional(File(
                "Columns: `product`, `machine`, and perhaps `operation`, `step`, `loadPerUnit`, `setup`, `batchSize`, `split`, "
                + "`waitPeriods`, `yield`, `weight` and `reserve`. Or products down and machines across.")),
            ["capacities"] = Optional(File("Capacity by date, with a horizon. Columns: `machine`, `date`, `capacity`, perhaps `until`.")),
            ["workbook"] = Optional(File("Instead of those files: an xlsx workbook with sheets of their names, and perhaps `horizon`.")),
            ["horizon"] = Optional(Text("""The horizon as JSON, such as `{ "start": "2027-01-04", "periods": 20 }`.""")),
            ["machinesText"] = Optional(Text("The machines as CSV text. Read only when there is no file for them.")),
            ["routingsText"] = Optional(Text("The routings as CSV text. Read only when there is no file for them.")),
        },
    };

    /// <summary>A generated client insists on every part that is not nullable, whether it is required or not.</summary>
    private static OpenApiSchema Optional(OpenApiSchema part)
    {
        part.Type |= JsonSchemaType.Null;
        return part;
    }

    private static OpenApiSchema Text(string description) => new() { Type = JsonSchemaType.String, Description = description };

    private static OpenApiSchema File(string description) =>
        new() { Type = JsonSchemaType.String, Format = "binary", Description = description };
}
