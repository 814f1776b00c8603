using System.Runtime.InteropServices;
using Penner.Core.Unwrapping;

namespace Penner.Native;

/// <summary>The header's penner_options.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct PennerOptions
{
    public long Size;
    public int Boundary;
    public int BalanceCones;
    public double Margin;

    private const int FirstSize = 24;

    public static UnwrapOptions Read(PennerOptions* source)
    {
        var defaults = new UnwrapOptions();
        if (source == null)
        {
            return defaults;
        }

        var given = SizedStruct.Read(source, From(defaults), FirstSize, "penner_options");
        RefusalException.Require(given.Margin is >= 0 and <= 1, "penner_options.margin is not between 0 and 1");
        return new UnwrapOptions
        {
            Boundary = Choice((Boundary)given.Boundary, "boundary"),
            BalanceCones = Switch(given.BalanceCones, "balance_cones"),
            Margin = given.Margin,
        };
    }

    private static PennerOptions From(UnwrapOptions options) => new()
    {
        Size = sizeof(PennerOptions),
        Boundary = (int)options.Boundary,
        BalanceCones = options.BalanceCones ? 1 : 0,
        Margin = options.Margin,
    };

    private static T Choice<T>(T value, string name)
        where T : struct, Enum
    {
        RefusalException.Require(Enum.IsDefined(value), $"penner_options.{name} has the unknown value {value}");
        return value;
    }

    private static bool Switch(int value, string name)
    {
        RefusalException.Require(value is 0 or 1, $"penner_options.{name} is neither 0 nor 1");
        return value == 1;
    }
}
