using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Sessions;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace FeasibilityService.Api.Imports;

internal sealed class ImportsFeature : Feature
{
    /// <summary>The same content as PutFactory's, so the revision stays. Swagger UI would send "string" for no example.</summary>
    private static readonly Dictionary<string, string> Example5Form = new()
    {
        ["machinesText"] = "machine,capacity\nA,10\nB,50\nC,50\nD,10\n",
        ["routingsText"] = "product,machine,weight\n1,A,0\n1,B,2\n2,B,1\n2,C,0\n3,C;D,0\n",
        ["horizon"] = string.Empty,
    };

    public override IEnumerable<TourStep> Steps =>
    [
        new(FactoriesFeature.Section, 30, "ImportFactory") { Form = Example5Form },
        new(FactoriesFeature.Section, 35, "PreviewImport") { Form = Example5Form },
        new(ChecksFeature.Section, 20, "CheckFile")
        {
            Csv = "product,quantity\n1,60\n2,50\n3,60\n",
            Parameters = { ["factoryId"] = "paper" },
        },
        new(SessionsFeature.Section, 40, "ImportOrders") { Csv = "orderId,product,quantity\nSO-1,1,20\nSO-2,2,40\n" },
    ];

    public override void AddServices(IServiceCollection services) => services.AddSingleton<Uploads>().AddSingleton<ImportService>();

    public override void Describe(SwaggerGenOptions swagger) => swagger.OperationFilter<FileBodies>();
}
