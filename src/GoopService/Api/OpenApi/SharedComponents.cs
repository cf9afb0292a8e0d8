using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace GoopService.Api.OpenApi;

/// <summary>Adds the groups of routes, the schemas of requests and the bearer key to the document.</summary>
internal sealed class SharedComponents : IDocumentFilter
{
    private const string KeyScheme = "apiKey";

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        // In the order in which a new user needs them.
        swaggerDoc.Tags = new HashSet<OpenApiTag>
        {
            new() { Name = "Submit", Description = "Each example body solves as it is." },
            new() { Name = "Jobs", Description = "Read, follow and stop a job of any kind." },
            new() { Name = "Games", Description = "Help with writing a game." },
        };
        RequestSchemas.AddTo(swaggerDoc);
        swaggerDoc.AddComponent<IOpenApiSecurityScheme>(KeyScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "Needed only where the operator has set API keys. A key sees only its own jobs.",
        });

        // The empty requirement makes the key optional.
        swaggerDoc.Security = [[], new() { [new(KeyScheme, swaggerDoc)] = [] }];
    }
}
