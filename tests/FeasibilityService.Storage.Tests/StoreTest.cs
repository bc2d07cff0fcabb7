using System.Text;
using FeasibilityService.Storage.Databases;
using FeasibilityService.Storage.Formats;
using FeasibilityService.Testing;
using Microsoft.Extensions.Time.Testing;

namespace FeasibilityService.Storage.Tests;

[CollectionDefinition(nameof(OneCluster))]
public sealed class OneCluster : ICollectionFixture<PostgresServer>;

/// <summary>Gives each test an empty database of the kind that it asks for, and a clock that stands still.</summary>
[Collection(nameof(OneCluster))]
public abstract class StoreTest(PostgresServer postgres) : IAsyncLifetime, IDisposable
{
    private readonly TemporaryDirectory _directory = new();
    private readonly List<Database> _databases = [];
    private string? _connectionString;

    protected PostgresServer Postgres => postgres;

    protected string DataDirectory => _directory.Path;

    protected FakeTimeProvider Time { get; } = new(new DateTimeOffset(2027, 1, 4, 8, 0, 0, TimeSpan.Zero));

    protected Database Database { get; private set; }

    protected ReplyStore Replies => new(Database, Time);

    protected FactoryStore Factories => new(Database, Replies, Time);

    protected SessionStore Sessions => new(Database, Replies);

    protected JobStore Jobs => new(Database, Replies, Time);

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => CloseAsync();

    public void Dispose()
    {
        _directory.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    protected static StoredDefinition Definition(string text) => new(Bytes(text));

    protected static JobKey Key(string id, string kind = "allocation") => new(kind, id);

    protected static StoredJobRequest Request(string factoryId) => new(factoryId, 1, null, null, StoredJobRequest.Pack(new { }), 300);

    protected static StoredReply Reply(string key, string fingerprint = "request") => new(key, fingerprint, 200, Bytes("answer"));

    protected static Task<T[]> AtOnceAsync<T>(int count, Func<int, Task<T>> work) =>
        Task.WhenAll(Enumerable.Range(0, count).Select(i => Task.Run(() => work(i))));

    protected async Task OpenAsync(DatabaseKind kind)
    {
        Database = await ConnectAsync(kind);
        await Database.OpenAsync(CancellationToken.None);
    }

    /// <summary>This test's database as another process would see it, not yet opened.</summary>
    protected async Task<Database> ConnectAsync(DatabaseKind kind)
    {
        _databases.Add(kind == DatabaseKind.Sqlite
            ? Database.Sqlite(DataDirectory)
            : Database.Postgres(_connectionString ??= await postgres.CreateDatabaseAsync()));
        return _databases[^1];
    }

    protected async Task CloseAsync()
    {
        foreach (var database in _databases)
            await database.DisposeAsync();
        _databases.Clear();
    }

    protected Task<long> CountAsync(string table) =>
        Database.ReadAsync(sql => sql.FirstAsync($"SELECT count(*) FROM {table}", row => row.GetInt64(0)));

    /// <summary>Opens a session, and first its factory "f" if need be. Its snapshot is the text "empty".</summary>
    protected async Task<SessionHeader> CreateSessionAsync(string id = "s", long uid = 1)
    {
        await Factories.CreateAsync("f", Definition("first"), null);
        var header = new SessionHeader(id, uid, 0, await Factories.FindAsync("f"), UseReserve: false, AsOf: null, LogWeight: 0);
        Assert.True(await Sessions.CreateAsync(header, [Bytes("empty")], null));
        return header;
    }
}
