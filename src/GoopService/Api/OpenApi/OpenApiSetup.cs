using Goop;
using Goop.Documents;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace GoopService.Api.OpenApi;

/// <summary>The OpenAPI document and Swagger UI.</summary>
internal static class OpenApiSetup
{
    public static void AddOpenApiDocument(this IServiceCollection services)
    {
        services.AddEndpointsApiExplorer();
        services.AddSingleton<ISerializerDataContractResolver>(
            _ => new JsonSerializerDataContractResolver(GoopJson.Options));
        services.AddSwaggerGen(swagger =>
        {
            swagger.SwaggerDoc("v1", new()
            {
                Title = "GOOP Service",
                Version = "v1",
                Description = "Finds equilibria of games in which each player ranks its preferences strictly.",
            });
            swagger.CustomSchemaIds(type => type == typeof(JobView) ? "Job" : type.Name);
            swagger.IncludeXmlComments(typeof(GameSolver).Assembly);
            swagger.IncludeXmlComments(typeof(JobView).Assembly);
            swagger.SchemaFilter<ReplySchemas>();
            swagger.OperationFilter<OperationDetails>();
            swagger.DocumentFilter<SharedComponents>();
        });
    }

    public static void UseOpenApiDocument(this WebApplication app)
    {
        app.UseSwagger(swagger =>
        {
            swagger.OpenApiVersion = OpenApiSpecVersion.OpenApi3_1;
            swagger.PreSerializeFilters.Add((document, request) =>
                document.Servers = [new() { Url = request.PathBase.HasValue ? $"{request.PathBase}" : "/" }]);
        });
        app.UseSwaggerUI(page =>
        {
            page.DocumentTitle = "GOOP Service API";
            page.EnableTryItOutByDefault();
        });
    }
}
