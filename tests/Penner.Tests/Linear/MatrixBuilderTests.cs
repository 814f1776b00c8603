using Penner.Core.Linear;

namespace Penner.Tests.Linear;

public class MatrixBuilderTests
{
    [Fact]
    public void AMatrixIsTheSumOfItsEntriesWhateverItWasBefore()
    {
        const int Size = 150;
        var (builder, random) = (new MatrixBuilder(Size), new Random(1));
        foreach (var count in new[] { 0, 300, 20_000, 20_000, 50, 3000 })
        {
            var expected = new double[Size, Size];
            builder.Clear();
            for (var entry = 0; entry < count; entry++)
            {
                var (first, second, value) = (random.Next(Size), random.Next(Size), random.Next(-9, 10));
                builder.Add(first, second, value);
                expected[Math.Max(first, second), Math.Min(first, second)] += value;
            }

            var (matrix, actual) = (builder.Build(), new double[Size, Size]);
            for (var column = 0; column < Size; column++)
            {
                var rows = matrix.Rows[matrix.ColumnStarts[column]..matrix.ColumnStarts[column + 1]];
                Assert.Equal(rows.Append(column).Distinct().Order(), rows);
                Array.ForEach(rows, row => actual[row, column] = matrix.Values[matrix.Slot(column, row)]);
            }

            Assert.Equal(expected.Cast<double>(), actual.Cast<double>());
            Assert.Same(matrix, builder.Build());
        }
    }
}
