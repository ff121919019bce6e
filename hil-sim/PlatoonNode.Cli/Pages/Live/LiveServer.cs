using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using PlatoonNode.Hardware.Live;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Cli.Pages.Live;

/// <summary>
/// Serves the live page on loopback, from the thread pool. The page asks for what is new, so a slow browser holds nothing up.
/// Host is checked against DNS rebinding, and Origin against another site's forms and scripts.
/// </summary>
internal sealed class LiveServer : IDisposable
{
    public const int UsualPort = 21680;

    private const string Localhost = "localhost";
    private const string OrdersPath = "/orders/";
    private const string PlainText = "text/plain";
    private const int FreePortTries = 8;

    private static readonly TimeSpan s_farewell = TimeSpan.FromSeconds(2);

    private readonly HttpListener _listener;
    private readonly TaskCompletionSource _endWasSent = new();

    // Tells this run from an earlier one on the same port, whose page may still be open.
    private readonly string _run = Guid.NewGuid().ToString("N");
    private long _polledAt;
    private volatile bool _ended;

    /// <param name="port">0 is any free port. Null is the usual one if that is free.</param>
    public LiveServer(LiveFeed feed, int? port)
    {
        Feed = feed;
        (_listener, Address) = Listen(port);
        _ = Task.Run(AcceptAsync);
    }

    public LiveFeed Feed { get; }

    public Uri Address { get; }

    /// <summary>An open page is given a moment to learn that the run has ended, and was not lost.</summary>
    public void Dispose()
    {
        _ended = true;
        if (Volatile.Read(ref _polledAt) is not 0 and long polledAt && Stopwatch.GetElapsedTime(polledAt) < s_farewell)
        {
            _endWasSent.Task.Wait(s_farewell);
        }

        _listener.Close();
    }

    private static (HttpListener, Uri) Listen(int? wanted)
    {
        for (int tries = 0; ; tries++)
        {
            int port = wanted is > 0 ? wanted.Value : wanted is null && tries == 0 ? UsualPort : FreePort();
            var address = new Uri($"http://127.0.0.1:{port}/");
            var listener = new HttpListener { Prefixes = { address.AbsoluteUri }, IgnoreWriteExceptions = true };
            try
            {
                listener.Start();
                AddLocalhost(listener, port);
                return (listener, address);
            }
            catch (HttpListenerException failure) when (wanted > 0 || tries == FreePortTries)
            {
                throw new InputException($"platoon: the live page cannot have port {port}: {failure.Message.TrimEnd('.')}. "
                    + "Choose another with --live-port, or add --no-live.");
            }
            catch (HttpListenerException)
            {
                // The usual port is taken, or another program was quicker to the free one.
            }
        }
    }

    /// <summary>A listener answers only to the names that it was given.</summary>
    private static void AddLocalhost(HttpListener listener, int port)
    {
        try
        {
            if (Array.TrueForAll(Dns.GetHostAddresses(Localhost), IPAddress.IsLoopback))
            {
                listener.Prefixes.Add($"http://{Localhost}:{port}/");
            }
        }
        catch (Exception failure) when (failure is HttpListenerException or SocketException)
        {
            // The name may stand for IPv6's loopback, which can be switched off. The address that is printed still works.
        }
    }

    /// <summary><see cref="HttpListener"/> cannot be given port 0.</summary>
    private static int FreePort()
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }

    private static bool IsHangUp(Exception failure) => failure is HttpListenerException or IOException or InvalidOperationException;

    private static (HttpStatusCode, string, byte[]) Say(HttpStatusCode status, string text) => (status, PlainText, Encoding.UTF8.GetBytes(text + "\n"));

    private async Task AcceptAsync()
    {
        while (_listener.IsListening)
        {
            try
            {
                HttpListenerContext context = await _listener.GetContextAsync();
                _ = Task.Run(() => AnswerAsync(context));
            }
            catch (Exception failure) when (IsHangUp(failure))
            {
                // The listener was closed, or one connection broke.
            }
        }
    }

    private async Task AnswerAsync(HttpListenerContext context)
    {
        try
        {
            bool ended = _ended;
            using (HttpListenerResponse response = context.Response)
            {
                var (status, type, body) = Answer(context.Request, ended);
                response.StatusCode = (int)status;
                response.ContentType = $"{type}; charset=utf-8";
                response.ContentLength64 = body.Length;
                response.Headers["Cache-Control"] = "no-store";
                response.Headers["X-Content-Type-Options"] = "nosniff";

                // In another site's frame, its visitor's clicks would be orders from the right origin.
                response.Headers["Content-Security-Policy"] = "frame-ancestors 'none'";
                await response.OutputStream.WriteAsync(body);
            }

            if (ended)
            {
                _endWasSent.TrySetResult();
            }
        }
        catch (Exception failure) when (IsHangUp(failure))
        {
            context.Response.Abort();
        }
    }

    private (HttpStatusCode Status, string Type, byte[] Body) Answer(HttpListenerRequest request, bool ended)
    {
        string path = request.Url?.AbsolutePath ?? "";
        bool ordering = request.HttpMethod == "POST" && path.StartsWith(OrdersPath, StringComparison.Ordinal);
        string? origin = request.Headers["Origin"];
        string? host = request.Headers["Host"];
        if (!IPAddress.IsLoopback(request.RemoteEndPoint.Address) || (host != Address.Authority && host != $"{Localhost}:{Address.Port}")
            || ((ordering || origin is not null) && origin != $"http://{host}"))
        {
            return Say(HttpStatusCode.Forbidden, $"Only the page at {Address} is served.");
        }

        switch (request.HttpMethod, path)
        {
            case ("GET", "/"):
                return (HttpStatusCode.OK, "text/html", LivePage.Of(Feed.Setup, _run));
            case ("GET", "/state"):
                Volatile.Write(ref _polledAt, Stopwatch.GetTimestamp());
                return (HttpStatusCode.OK, "application/json", LiveState.Of(Feed, _run, ended, Number("frame"), Number("event")));
            default:
                return !ordering ? Say(HttpStatusCode.NotFound, "There is nothing here.")
                    : ended ? Say(HttpStatusCode.Gone, "The run has ended.")
                    : TakeOrder(path[OrdersPath.Length..], request);
        }

        long Number(string name) => long.TryParse(request.QueryString[name], NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : 0;
    }

    private (HttpStatusCode, string, byte[]) TakeOrder(string name, HttpListenerRequest request)
    {
        try
        {
            var order = LiveOrder.Parse(name, request.QueryString, Feed.Setup);
            return order.Action != LiveAction.Stop && request.QueryString["run"] != _run
                ? Say(HttpStatusCode.Conflict, "This page is of an earlier run. Load it again.")
                : Feed.Orders.Add(order) ? Say(HttpStatusCode.Accepted, "Taken.")
                : Say(HttpStatusCode.TooManyRequests, "The harness is not taking orders: too many are waiting.");
        }
        catch (InputException refusal)
        {
            return Say(HttpStatusCode.BadRequest, refusal.Message);
        }
    }
}
