using System.Reflection;
using Goop.Documents;
using Microsoft.Extensions.Options;

namespace GoopService.Hosting;

/// <summary>Reads the settings, and refuses to start on one that is misspelt or out of range.</summary>
internal static class SettingsSetup
{
    private const string DefaultUrl = "http://localhost:5080";

    public static void AddSettings(this WebApplicationBuilder builder)
    {
        string[] addressKeys =
            [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        if (addressKeys.All(key => string.IsNullOrEmpty(builder.Configuration[key]))
            && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists())
        {
            builder.WebHost.UseUrls(DefaultUrl);
        }

        builder.Services.AddOptions<GoopSettings>().Configure<IConfiguration>(Bind).ValidateOnStart();
        builder.Services.AddOptions<ServiceLimits>().Configure<IConfiguration>(BindLimits).ValidateOnStart();
        builder.Services.AddOptions<GameLimits>().Configure<IConfiguration>(BindLimits).ValidateOnStart();
    }

    public static GoopSettings Settings(this IServiceProvider services) =>
        services.GetRequiredService<IOptions<GoopSettings>>().Value;

    private static void Bind(GoopSettings settings, IConfiguration configuration)
    {
        var section = configuration.GetSection(GoopSettings.Section);
        RefuseUnknown(section, [.. NamesIn<GoopSettings>(), "Limits"]);
        RefuseUnknown(section.GetSection(nameof(settings.Nats)), [.. NamesIn<NatsSettings>()]);
        if (!string.IsNullOrEmpty(section[nameof(settings.ApiKeys)]))
        {
            // Binding would skip it, and leave open a service that its operator believes to be locked.
            throw new StartupException("Goop:ApiKeys needs a name for each key, as in Goop__ApiKeys__alice=KEY.");
        }

        if (section[nameof(settings.Retention)]?.Split(':') is [var hours, _, _]
            && int.TryParse(hours, out var count) && count >= 24)
        {
            // Binding would read it as that many days.
            throw new StartupException($"Goop:Retention has {count} hours; write whole days first, as in 2.00:00:00.");
        }

        BindOrRefuse(section, settings);
        var origins = section[nameof(settings.AllowedOrigins)] ?? "";
        settings.AllowedOrigins.AddRange(
            origins.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        Refuse(SettingsRules.FaultsIn(settings));
    }

    public static void BindLimits(object limits, IConfiguration configuration)
    {
        var section = configuration.GetSection(ServiceLimits.Section);
        RefuseUnknown(section, [.. NamesIn<ServiceLimits>(), .. NamesIn<GameLimits>()]);
        BindOrRefuse(section, limits);
        Refuse(SettingsRules.FaultsInLimits(limits));
    }

    private static void BindOrRefuse(IConfigurationSection section, object target)
    {
        try
        {
            section.Bind(target);
        }
        catch (InvalidOperationException error)
        {
            throw new StartupException(error.Message);
        }
    }

    private static IEnumerable<string> NamesIn<T>() =>
        typeof(T).GetProperties(BindingFlags.Public | BindingFlags.Instance).Select(property => property.Name);

    private static void RefuseUnknown(IConfigurationSection section, string[] known) => Refuse(section.GetChildren()
        .Where(child => !known.Contains(child.Key, StringComparer.OrdinalIgnoreCase))
        .Select(child => $"{child.Path} is not a setting. {section.Path} has {string.Join(", ", known)}."));

    private static void Refuse(IEnumerable<string> faults)
    {
        if (string.Join(Environment.NewLine, faults) is { Length: > 0 } message)
        {
            throw new StartupException(message);
        }
    }
}
