using System.Globalization;
using Layby.Formatting;
using Npgsql;

namespace Layby.Studies.Queue;

/// <summary>Turns libpq's connection options into Npgsql's. Any other name is tried as one of Npgsql's own.</summary>
internal static class LibpqOptions
{
    private const int MostTimeoutS = 1024, MostKeepAliveS = 32767, UsualKeepAliveIdleS = 7200;
    private const string DebianSocketFolder = "/var/run/postgresql";

    private static readonly string[] Need = ["disable", "prefer", "require"];

    /// <summary>In the order in which they are applied, since some depend on those before them.</summary>
    private static readonly OrderedDictionary<string, Action<NpgsqlConnectionStringBuilder, Option>> Known =
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["host"] = Ignore,
            ["hostaddr"] = Ignore,
            ["port"] = Ignore,
            ["dbname"] = (to, given) => to.Database ??= given.Value,
            ["user"] = (to, given) => to.Username ??= given.Value,
            ["password"] = (to, given) => to.Password ??= given.Value,
            ["passfile"] = (to, given) => to.Passfile = File.Exists(given.Value) ? given.Value : null,
            ["options"] = (to, given) => to.Options = given.Value,
            ["application_name"] = (to, given) => to.ApplicationName = given.Value,
            ["fallback_application_name"] = (to, given) => to.ApplicationName ??= given.Value,
            ["connect_timeout"] = (to, given) => to.Timeout = Math.Clamp(given.Number(), 0, MostTimeoutS),
            ["target_session_attrs"] = (to, given) => to.TargetSessionAttributes =
                given.OneOf("any", "read-write", "primary", "read-only", "standby", "prefer-standby"),
            ["load_balance_hosts"] = (to, given) => to.LoadBalanceHosts = given.OneOf("disable", "random") == "random",
            ["keepalives_idle"] = (to, given) => to.TcpKeepAliveTime = Math.Clamp(given.Number(), 0, MostKeepAliveS),
            ["keepalives_interval"] = SetKeepAliveInterval,
            ["keepalives"] = (to, given) => (to.TcpKeepAlive, to.TcpKeepAliveTime, to.TcpKeepAliveInterval) =
                given.Number() == 0 ? (false, 0, 0) : (true, to.TcpKeepAliveTime, to.TcpKeepAliveInterval),
            ["ssl"] = (to, given) => to.SslMode = given.OneOf("true", "false") == "true" ? SslMode.Require : SslMode.Disable,
            ["requiressl"] = (to, given) => to.SslMode = given.Number() == 1 ? SslMode.Require : to.SslMode,
            ["sslmode"] = (to, given) => to.SslMode = given.As<SslMode>([.. Need, "allow", "verify-ca", "verify-full"]),
            ["sslrootcert"] = SetRootCertificate,
            ["sslcert"] = (to, given) => to.SslCertificate = given.SslFile(to.SslMode),
            ["sslkey"] = (to, given) => to.SslKey = given.SslFile(to.SslMode),
            ["sslpassword"] = (to, given) => to.SslPassword = given.Value,
            ["sslnegotiation"] = (to, given) => to.SslNegotiation = given.As<SslNegotiation>("postgres", "direct"),
            ["channel_binding"] = (to, given) => to.ChannelBinding = given.As<ChannelBinding>(Need),
            ["require_auth"] = (to, given) => to.RequireAuth = string.Join(',', given.Value.Split(',').Select(
                method => (method.StartsWith('!') ? "!" : "") + (given with { Value = method.TrimStart('!') })
                    .OneOf("Password", "MD5", "GSS", "SSPI", "Scram-SHA-256", "None").Replace("-", ""))),
            ["gssencmode"] = (to, given) => to.GssEncryptionMode = given.As<GssEncryptionMode>(Need),
            ["krbsrvname"] = (to, given) => to.KerberosServiceName = given.Value,

            // Npgsql has none of these. Only values that ask for no more safety than it gives anyway are taken.
            ["ssl_min_protocol_version"] = (_, given) => given.OneOf("TLSv1", "TLSv1.1", "TLSv1.2"),
            ["ssl_max_protocol_version"] = (_, given) => given.OneOf("TLSv1.3"),
            ["sslcertmode"] = (_, given) => given.OneOf("allow"),
            ["min_protocol_version"] = (_, given) => given.OneOf("3.0"),
            ["max_protocol_version"] = Ignore,
            ["keepalives_count"] = (_, given) => given.Number(),
            ["tcp_user_timeout"] = (_, given) => given.Number(),
            ["client_encoding"] = Ignore,
            ["sslcompression"] = Ignore,
            ["sslsni"] = Ignore,
            ["gsslib"] = Ignore,
            ["gssdelegation"] = Ignore,
        };

    public static bool IsKnown(string name) => Known.ContainsKey(name);

    /// <exception cref="InputException">An option is not understood, or has a value that cannot be used.</exception>
    public static NpgsqlConnectionStringBuilder ToNpgsql(Dictionary<string, string> options)
    {
        NpgsqlConnectionStringBuilder address = [];
        Option[] given = [.. options.Where(pair => pair.Value != "").Select(pair => new Option(pair.Key, pair.Value))];
        foreach (Option option in given.OrderBy(option => Known.IndexOf(option.Name)))
        {
            if (!IsKnown(option.Name) && !address.ContainsKey(option.Name))
            {
                throw QueueAddress.Refusal(
                    $"The option {option.Name} is not one that Layby understands.",
                    "Correct its name, or remove it. The manual's page on running studies lists the options.");
            }

            try
            {
                Known.GetValueOrDefault(option.Name, (to, other) => to[other.Name] = other.Value)(address, option);
            }
            catch (Exception e) when (QueueAddress.IsBadValue(e))
            {
                throw option.Refusal("Correct it, or remove it.");
            }
        }

        if (address is { SslNegotiation: SslNegotiation.Direct, SslMode: < SslMode.Require })
        {
            throw QueueAddress.Refusal("sslnegotiation=direct needs SSL, which sslmode leaves optional.", "Add sslmode=require.");
        }

        SetServers(address, options);
        return address;
    }

    private static void SetServers(NpgsqlConnectionStringBuilder address, Dictionary<string, string> options)
    {
        string? Given(string name) => options.GetValueOrDefault(name) is [_, ..] value ? value : null;
        if (Given("hostaddr") is not null && Given("host") is not null && address.SslMode == SslMode.VerifyFull)
        {
            throw QueueAddress.Refusal("hostaddr cannot be used beside a host's name with verify-full.", "Remove hostaddr.");
        }

        string? named = Given("hostaddr") ?? address.Host ?? Given("host");
        string[] hosts = (named ?? Environment.GetEnvironmentVariable("PGHOST") ?? "").Split(',');
        int[] ports =
        [
            .. (Given("port") ?? (named is null ? Environment.GetEnvironmentVariable("PGPORT") : null) ?? "").Split(',').Select(
                port => port == "" ? NpgsqlConnection.DefaultPort
                    : ushort.TryParse(port, CultureInfo.InvariantCulture, out ushort number) && number > 0 ? number
                    : throw new Option("port", port).Refusal("Give a whole number from 1 to 65535.")),
        ];
        if (ports.Length != 1 && ports.Length != hosts.Length)
        {
            throw QueueAddress.Refusal(
                $"It has {Wording.Count(hosts.Length, "host")} and {ports.Length} ports.",
                "Give one port, or one for each host.");
        }

        string local = OperatingSystem.IsWindows() ? "localhost"
            : Directory.Exists(DebianSocketFolder) ? DebianSocketFolder : "/tmp";
        hosts = [.. hosts.Select(host => host == "" ? local : host)];
        (address.Host, address.Port) = ports.Length == 1
            ? (string.Join(',', hosts), ports[0])
            : (string.Join(',', hosts.Zip(ports, (host, port) => host.Contains(':') ? $"[{host}]:{port}" : $"{host}:{port}")),
                NpgsqlConnection.DefaultPort);
    }

    /// <summary>As in libpq, the server is checked against a root certificate even if sslmode is only require.</summary>
    private static void SetRootCertificate(NpgsqlConnectionStringBuilder address, Option given)
    {
        if (given.Value == "system")
        {
            address.SslMode = SslMode.VerifyFull;
            return;
        }

        address.RootCertificate = given.SslFile(address.SslMode);
        address.SslMode = address.SslMode == SslMode.Require ? SslMode.VerifyCA : address.SslMode;
    }

    /// <summary>Npgsql takes an interval only beside an idle time.</summary>
    private static void SetKeepAliveInterval(NpgsqlConnectionStringBuilder address, Option given)
    {
        address.TcpKeepAliveInterval = Math.Clamp(given.Number(), 0, MostKeepAliveS);
        address.TcpKeepAliveTime = address.TcpKeepAliveTime > 0 ? address.TcpKeepAliveTime : UsualKeepAliveIdleS;
    }

    private static void Ignore(NpgsqlConnectionStringBuilder address, Option given)
    {
    }

    private sealed record Option(string Name, string Value)
    {
        public int Number() => int.TryParse(Value, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw Refusal("Give a whole number.");

        /// <summary>Npgsql's spelling, as in VerifyFull, is taken too.</summary>
        public string OneOf(params string[] words) =>
            words.FirstOrDefault(word => Joined(word).Equals(Joined(Value), StringComparison.OrdinalIgnoreCase))
            ?? throw Refusal($"Give {Wording.List(words, "or")}, or leave it out.");

        public T As<T>(params string[] words)
            where T : struct, Enum => Enum.Parse<T>(Joined(OneOf(words)), ignoreCase: true);

        /// <summary>As in libpq, a missing file does no harm where SSL is optional.</summary>
        public string? SslFile(SslMode mode) => File.Exists(Value) ? Value : mode < SslMode.Require ? null
            : throw QueueAddress.Refusal($"The file that {Name} names does not exist.", "Give its full path on this machine.");

        public InputException Refusal(string remedy) =>
            QueueAddress.Refusal($"The option {Name} has a value that Layby cannot use.", remedy);

        private static string Joined(string word) => word.Replace("-", "", StringComparison.Ordinal);
    }
}
