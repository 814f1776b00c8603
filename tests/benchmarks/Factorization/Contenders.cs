using System.Runtime.InteropServices;
using CSparse;
using CSparse.Double.Factorization;
using CSparse.Ordering;
using Penner.Core.Linear;
using Penner.Tests.Linear;

namespace Penner.Benchmarks;

/// <param name="Start">Orders, analyzes and factorizes from nothing.</param>
/// <param name="Repeat">Factorizes again with what it can keep of the analysis.</param>
internal sealed record Contender(string Name, Action Start, Action Repeat, Action<double[]> Solve);

internal static unsafe class Contenders
{
    public static Contender Ours(SymmetricMatrix matrix)
    {
        var solver = new SparseSolver();
        return new(
            "Penner",
            () => (solver = new SparseSolver()).Factorize(matrix),
            () => solver.Factorize(matrix),
            vector => solver.Solve(vector));
    }

    public static Contender CSparse(SymmetricMatrix matrix)
    {
        var (whole, factors) = (PivotingSolver.BothHalves(matrix), default(SparseCholesky));
        var order = AMD.Generate(whole, ColumnOrdering.MinimumDegreeAtPlusA);
        return new(
            "CSparse",
            () => factors = SparseCholesky.Create(whole, ColumnOrdering.MinimumDegreeAtPlusA),
            () => factors = SparseCholesky.Create(whole, order),
            vector => factors!.Solve(vector.ToArray(), vector));
    }

    /// <param name="path">The library built from cholmod_peer.c.</param>
    public static Contender Cholmod(SymmetricMatrix matrix, string path)
    {
        var library = NativeLibrary.Load(path);
        nint Export(string name) => NativeLibrary.GetExport(library, name);
        void Repeat() => ((delegate* unmanaged<void>)Export("peer_factorize"))();
        void Start()
        {
            var analyze = (delegate* unmanaged<int, int*, int*, double*, void>)Export("peer_analyze");
            fixed (int* starts = matrix.ColumnStarts, rows = matrix.Rows)
            fixed (double* values = matrix.Values)
            {
                analyze(matrix.Size, starts, rows, values);
            }

            Repeat();
        }

        void Solve(double[] vector)
        {
            fixed (double* values = vector)
            {
                ((delegate* unmanaged<double*, void>)Export("peer_solve"))(values);
            }
        }

        var kernel = Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)Export("peer_kernel"))());
        return new($"CHOLMOD, OpenBLAS {kernel}", Start, Repeat, Solve);
    }
}
