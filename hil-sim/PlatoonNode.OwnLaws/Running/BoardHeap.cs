using System.Collections;
using System.Reflection;

namespace PlatoonNode.OwnLaws.Running;

/// <summary>
/// The memory that one car's law would hold on a board, at nanoCLR's sizes. As there, garbage is free: when the heap seems full,
/// only what the law's fields and local variables still reach is counted. The desktop's collector has no say, so every run counts alike.
/// </summary>
internal sealed class BoardHeap(object law)
{
    /// <summary>An emulated ESP32-S3 without PSRAM had 71 kB free beside the firmware, whose drivers need some room for their garbage.</summary>
    public const int MostBytes = 64_000;

    /// <summary>An object is one block and one more for each field. An array holds a reference in a block too.</summary>
    public const int BlockBytes = 12;

    private const int ArrayHeadBytes = 20;

    // A nearly full heap is not counted again for less than this.
    private const int LeastBetweenCountsBytes = 2_000;

    // An object that is still being constructed cannot be reached, so this bounds what it could take from the desktop.
    private const int MostInACallBytes = 500 * MostBytes;

    [ThreadStatic]
    private static BoardHeap? s_running;

    private readonly Dictionary<int, object?> _locals = [];
    private long _heldBytes;
    private long _sinceCountBytes;
    private long _inCallBytes;
    private bool _countedInCall;
    private int _line;

    /// <summary>Where the law ran out of memory, and how.</summary>
    public (int Line, string What)? Overflow { get; private set; }

    private Assembly Code => law.GetType().Assembly;

    /// <summary>The law calls this before it makes an array.</summary>
    public static void TakeArray(long length, RuntimeTypeHandle handle)
    {
        Type element = Type.GetTypeFromHandle(handle)!;
        s_running!.Take(ArrayBytes(length, element) + (element.IsValueType && !IsNumber(element) ? length * ObjectBytes(element) : 0));
    }

    /// <summary>The law calls this before it has mscorlib make room for that many characters or items.</summary>
    public static void TakeItems(int count, int eachBytes) => s_running!.Take((long)count * eachBytes);

    /// <summary>The law calls this with each other object that it has made, or that mscorlib has returned.</summary>
    public static void TakeObject(object? made) => s_running!.Take(made is null ? 0 : Bytes(made), made);

    /// <summary>The law calls this with what it stores in a local variable. The variables of all its methods are numbered in one row.</summary>
    public static void Hold(object? value, int variable) => s_running!._locals[variable] = value;

    /// <summary>The law calls this for each such variable as its method returns.</summary>
    public static void Drop(int variable) => s_running!._locals.Remove(variable);

    public void BeginCall()
    {
        (s_running, _inCallBytes, _countedInCall) = (this, 0, false);
        _locals.Clear();
    }

    /// <summary>A count in mid-call misses what was on the way to a field, so it is made again.</summary>
    public void EndCall()
    {
        _locals.Clear();
        if (_countedInCall || Overflow is not null)
        {
            Count(0, null);
        }
    }

    private static long InBlocks(long bytes) => (bytes + BlockBytes - 1) / BlockBytes * BlockBytes;

    private static long ArrayBytes(long length, Type element) => InBlocks(ArrayHeadBytes + (length * Type.GetTypeCode(element) switch
    {
        TypeCode.Boolean or TypeCode.Byte or TypeCode.SByte => 1,
        TypeCode.Char or TypeCode.Int16 or TypeCode.UInt16 => 2,
        TypeCode.Int32 or TypeCode.UInt32 or TypeCode.Single => 4,
        TypeCode.Int64 or TypeCode.UInt64 or TypeCode.Double => 8,
        _ => BlockBytes,
    }));

    /// <summary>Without its parts.</summary>
    private static long Bytes(object item) => item switch
    {
        Array array => ArrayBytes(array.Length, array.GetType().GetElementType()!),
        string text => InBlocks(BlockBytes + text.Length + 1),
        ArrayList list => BlockBytes + ArrayBytes(list.Capacity, typeof(object)),
        _ => ObjectBytes(item.GetType()),
    };

    private static long ObjectBytes(Type type) => BlockBytes * (1 + Fields(type).Count());

    private static bool IsNumber(Type type) => type.IsPrimitive || type.IsEnum;

    /// <summary>Those of the law's own classes and structs. The desktop's mscorlib has other fields than a car's.</summary>
    private static IEnumerable<FieldInfo> Fields(Type type) => type.Assembly == s_running!.Code
        ? type.GetFields(BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Concat(Fields(type.BaseType!))
        : [];

    /// <summary>A struct is an object of its own on nanoCLR, and reflection boxes it into one.</summary>
    private static IEnumerable<object?> Parts(object item) => item switch
    {
        Array array when IsNumber(array.GetType().GetElementType()!) => [],
        Array or ArrayList => ((IEnumerable)item).Cast<object?>(),
        Delegate handler => handler.GetInvocationList().Select(one => one.Target),
        _ => Fields(item.GetType()).Where(field => !IsNumber(field.FieldType)).Select(field => field.GetValue(item)),
    };

    /// <param name="made">Null if the memory has yet to be taken.</param>
    private void Take(long bytes, object? made = null)
    {
        bytes = long.Max(bytes, 0);
        (_line, _sinceCountBytes, _inCallBytes) = (Meter.Line, _sinceCountBytes + bytes, _inCallBytes + bytes);
        if (_sinceCountBytes > long.Max(MostBytes - _heldBytes, LeastBetweenCountsBytes))
        {
            Count(made is null ? bytes : 0, made);
        }

        if (_inCallBytes > MostInACallBytes)
        {
            Fail($"made over {MostInACallBytes / 1000:N0} kB of objects in one call");
        }
    }

    private void Count(long askedBytes, object? made)
    {
        (_heldBytes, _sinceCountBytes, _countedInCall) = (askedBytes, 0, true);
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var reached = new Queue<object?>([law, made, .. _locals.Values]);
        while (reached.TryDequeue(out object? item))
        {
            if (item is not null && seen.Add(item))
            {
                _heldBytes += Bytes(item);
                foreach (object? part in Parts(item))
                {
                    reached.Enqueue(part);
                }
            }
        }

        if (_heldBytes > MostBytes || Overflow is not null)
        {
            Fail($"needs at least {(_heldBytes + 999) / 1000:N0} kB of memory");
        }
    }

    private void Fail(string what)
    {
        Overflow ??= (_line, $"{what}, and a board has {MostBytes / 1000} kB for a law");
        Meter.Exhaust();
        throw new InsufficientMemoryException();
    }
}
