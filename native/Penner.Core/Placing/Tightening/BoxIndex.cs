using System.Numerics;

namespace Penner.Core.Placing.Tightening;

/// <summary>Finds the boxes that meet a box. Each column and row of a tile has a bit for every box on it.</summary>
internal sealed class BoxIndex(int count, Vec2 tileSize, int tiles)
{
    private const int MostStrips = 64;

    private readonly int[] found = new int[count];
    private readonly int words = (count + 63) / 64;
    private readonly int strips = Math.Clamp((int)Math.Sqrt(count / tiles), 1, MostStrips);
    private readonly ulong[] columns = new ulong[tiles * MostStrips * ((count + 63) / 64)];
    private readonly ulong[] rows = new ulong[MostStrips * ((count + 63) / 64)];

    public void Add(int item, int tile, Bounds box) => Mark(item, tile, box, 1UL << item);

    public void Remove(int item, int tile, Bounds box) => Mark(item, tile, box, 0);

    /// <summary>The items whose boxes meet this one, in their order. The next call overwrites them.</summary>
    public ReadOnlySpan<int> Find(int tile, in Bounds box, Bounds[] boxes)
    {
        var (left, right, bottom, top) = Strips(tile, box);
        var length = 0;
        for (var word = 0; word < words; word++)
        {
            var (inColumns, inRows) = (0UL, 0UL);
            for (var column = left; column <= right; column++)
            {
                inColumns |= columns[(column * words) + word];
            }

            for (var row = bottom; row <= top; row++)
            {
                inRows |= rows[(row * words) + word];
            }

            for (var bits = inColumns & inRows; bits != 0; bits &= bits - 1)
            {
                var item = found[length] = (64 * word) + BitOperations.TrailingZeroCount(bits);
                length += boxes[item].Meets(box) ? 1 : 0;
            }
        }

        return found.AsSpan(0, length);
    }

    private void Mark(int item, int tile, Bounds box, ulong bit)
    {
        var (left, right, bottom, top) = Strips(tile, box);
        var (word, others) = (item / 64, ~(1UL << item));
        for (var column = left; column <= right; column++)
        {
            columns[(column * words) + word] = (columns[(column * words) + word] & others) | bit;
        }

        for (var row = bottom; row <= top; row++)
        {
            rows[(row * words) + word] = (rows[(row * words) + word] & others) | bit;
        }
    }

    private (int Left, int Right, int Bottom, int Top) Strips(int tile, Bounds box)
    {
        int Strip(double share) =>
            double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(share * strips, 0), strips - 1));
        return (
            (tile * strips) + Strip(box.Min.X / tileSize.X),
            (tile * strips) + Strip(box.Max.X / tileSize.X),
            Strip(box.Min.Y / tileSize.Y),
            Strip(box.Max.Y / tileSize.Y));
    }
}
