using Layby.Studies.Queue;
using Npgsql;

namespace Layby.Studies.Tests;

/// <summary>Addresses are only read here. Nothing connects to them.</summary>
[Trait("Tier", "Slow")]
public sealed class QueueAddressTests
{
    private static readonly string AnyFile = typeof(QueueAddressTests).Assembly.Location;

    [Theory]
    [InlineData("postgres://u:p@db/layby", "Host=db;Port=5432;Database=layby;Username=u;Password=p;Application Name=layby")]
    [InlineData("postgresql://u%40x:p%2F%3F%25+;'@db:6543/my%20db", "Port=6543;Database=my db;Username=u@x;Password=\"p/?%+;'\"")]
    [InlineData("postgres://u@x:p@s:s?#w@db/layby", "Host=db;Username=u@x;Password=p@s:s?#w")]
    [InlineData("postgres://db:7?user=u@x&options=/a", "Host=db;Port=7;Username=u@x")]
    [InlineData("postgres://db?user=u@x&password=a+b%26", "Host=db;Username=u@x;Password=a+b&")]
    [InlineData("postgres://u:p@db?application_name=a@b", "Host=db;Password=p;Application Name=a@b")]
    [InlineData("postgres://a:b@c:1/d?host=db&port=2&user=u&dbname=layby", "Host=db;Port=2;Username=u;Database=layby")]
    [InlineData("postgres://[2001:db8::1]:5433/layby", "Host=2001:db8::1;Port=5433")]
    [InlineData("postgres://a:1,b,[2001:db8::1]:3/layby", "Host=a:1,b:5432,[2001:db8::1]:3")]
    [InlineData("postgres:///layby?host=a,b&port=7", "Host=a,b;Port=7")]
    [InlineData("postgres://%2Fvar%2FRun/layby", "Host=/var/Run")]
    [InlineData("postgres://u@:5433/layby?host=/cloudsql/p:r:i", "Host=/cloudsql/p:r:i;Port=5433")]
    [InlineData("postgres://db?hostaddr=192.0.2.1", "Host=192.0.2.1")]
    [InlineData("postgres://db?connect_timeout=10&connect_timeout=9999&sslmode=&", "Timeout=1024;SSL Mode=Prefer")]
    [InlineData("postgres://db?application_name=a&fallback_application_name=b", "Application Name=a")]
    [InlineData("postgres://db?sslmode=verify-full&channel_binding=require", "SSL Mode=VerifyFull;Channel Binding=Require")]
    [InlineData("postgres://db?sslrootcert=FILE&sslmode=require", "SSL Mode=VerifyCA;Root Certificate=FILE")]
    [InlineData("postgres://db?sslrootcert=system", "SSL Mode=VerifyFull")]
    [InlineData("postgres://db?sslcert=FILE&sslkey=FILE&sslpassword=p", "SSL Certificate=FILE;SSL Key=FILE;SSL Password=p")]
    [InlineData("postgres://db?ssl=true&sslnegotiation=direct", "SSL Mode=Require;SSL Negotiation=Direct")]
    [InlineData("postgres://db?require_auth=!md5,!password", "Require Auth=!MD5,!Password")]
    [InlineData("postgres://db?gssencmode=disable&passfile=FILE", "GSS Encryption Mode=Disable;Passfile=FILE")]
    [InlineData("postgres://db?keepalives_interval=5&keepalives_idle=30", "TCP Keepalive Time=30;TCP Keepalive Interval=5")]
    [InlineData("postgres://db?keepalives=0&keepalives_idle=30", "TCP Keepalive=false;TCP Keepalive Time=0")]
    [InlineData("postgres://db?options=-c%20a%3Db+-c+c=d", "Options='-c a=b -c c=d'")]
    [InlineData("postgres://a,b?load_balance_hosts=random", "Load Balance Hosts=true")]
    [InlineData("host=db port = 7 dbname='my db' password='it\\'s;' user=u", "Host=db;Port=7;Database=my db;Password=\"it's;\"")]
    [InlineData("postgres://db?Timeout=3&SslMode=VerifyCA&Search+Path=a+b", "Timeout=3;SslMode=VerifyCA;Search Path=a b")]
    [InlineData(" POSTGRESQL+x://u:50%@db/a?Username=v&Database=b&Port=7 ", "Username=v;Password=50%;Database=b;Port=7")]
    [InlineData("host=db;ssl mode=Require;password=a b=c", "Host=db;SSL Mode=Require;Password='a b=c'")]
    public void An_address_means_what_it_does_to_PostgreSQL_or_to_Npgsql(string text, string settings)
    {
        NpgsqlConnectionStringBuilder expected = new(settings.Replace("FILE", AnyFile));

        NpgsqlConnectionStringBuilder read = new(QueueAddress.Parse(text.Replace("FILE", Uri.EscapeDataString(AnyFile))));

        Assert.All(expected.Keys, key => Assert.Equal(expected[key], read[key]));
    }

    [Theory]
    [InlineData("postgres://u:s3cret@db/layby?conect_timeout=10", "The option conect_timeout is not one")]
    [InlineData("postgres://db/layby?password=s3cret&sslcrl=s3cret", "The option sslcrl is not one")]
    [InlineData("host=db password=s3cret service=s3cret", "The option service is not one")]
    [InlineData("postgres://db?connect_timeout=s3cret", "connect_timeout has a value")]
    [InlineData("postgres://db?Timeout=s3cret", "Timeout has a value")]
    [InlineData("postgres://db?sslmode=s3cret", "verify-ca or verify-full")]
    [InlineData("postgres://db?ssl_min_protocol_version=TLSv1.3", "ssl_min_protocol_version has a value")]
    [InlineData("postgres://db?sslmode=verify-ca&sslrootcert=s3cret", "sslrootcert names does not exist")]
    [InlineData("postgres://a,b?target_session_attrs=standby", "cannot be written to")]
    [InlineData("postgres://db?sslmode", "The option sslmode is not written as name=value")]
    [InlineData("postgres://db?password=a&s3cret", "& as %26")]
    [InlineData("postgres://u:12/s3cret@db/layby", "/ as %2F")]
    [InlineData("postgres://u:12/a?s3cret=b@db/layby", "/ as %2F")]
    [InlineData("postgres://u:s3cret/layby", "host or port cannot be read")]
    [InlineData("postgres://db:65536/layby", "from 1 to 65535")]
    [InlineData("postgres://?host=a,b,c&port=1,2", "3 hosts and 2 ports")]
    [InlineData("host=db password='s3cret", "cannot be read")]
    public void An_error_is_named_and_no_value_is_shown(string text, string cause)
    {
        string message = Assert.Single(Assert.Throws<InputException>(() => QueueAddress.Parse(text)).Faults).ToString();

        Assert.Contains(cause, message);
        Assert.DoesNotContain("s3cret", message);
    }

    [Theory]
    [InlineData("postgresql://u:s3cret@a:1,[2001:db8::1]:2,%2Ftmp/layby?sslmode=require&connect_timeout=10&Keepalive=5")]
    [InlineData("host=a,b port=1,2 password='s3cret \\'' keepalives_interval=3 require_auth=md5 target_session_attrs=any")]
    [InlineData("Host=a:1,b:2;Port=5;Password=\"s3cret\";SSL Mode=Require;Minimum Pool Size=4")]
    public void A_mangled_address_is_read_or_refused(string text)
    {
        const string Marks = ":/?@&=,[]%'\"\\ ;+-#09\0\n";
        Random random = new(1);
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            string mangled = text;
            for (int change = random.Next(1, 4); change > 0 && mangled.Length > 0; change--)
            {
                int at = random.Next(mangled.Length), length = random.Next(Math.Min(12, mangled.Length - at) + 1);
                mangled = random.Next(4) switch
                {
                    0 => mangled[..at],
                    1 => mangled.Insert(at, string.Concat(Enumerable.Repeat(mangled.Substring(at, length), random.Next(1, 40)))),
                    2 => mangled.Remove(at, 1).Insert(at, $"{Marks[random.Next(Marks.Length)]}"),
                    _ => mangled.Remove(at, 1).Insert(at, $"{(char)random.Next(256)}"),
                };
            }

            // Making a pool opens no connection.
            Exception error = Record.Exception(() => new ConnectionPool(QueueAddress.Parse(mangled)).Dispose());

            Assert.True(error is null or InputException, $"{mangled}\n{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 150, 1450);
    }
}
