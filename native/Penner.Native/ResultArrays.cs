using System.Runtime.InteropServices;
using System.Text;
using Penner.Core.Unwrapping;

namespace Penner.Native;

/// <summary>The header's penner_array.</summary>
internal enum ResultArray
{
    CornerUvs,
    CornerCuts,
    FaceIslands,
    IslandStatuses,
    IslandFaces,
    IslandTriangles,
    IslandFlippedFaces,
    IslandAreas,
    IslandDistortions,
    IslandAngleErrors,
    AddedEnds,
    AddedShares,
    AddedFaces,
    RefinedFaces,
    RefinedParents,
    RefinedVertices,
    RefinedUvs,
    NoticeSeverities,
    NoticeFaces,
    NoticeTexts,
    StageSeconds,
}

/// <summary>A job's result as flat columns, so that a new figure is a new array and changes no layout.</summary>
internal sealed class ResultArrays
{
    private readonly Dictionary<ResultArray, byte[]> arrays = [];

    public byte[] this[ResultArray id] => arrays.GetValueOrDefault(id)
        ?? throw new RefusalException(Status.InvalidArgument, $"this job has no array {(int)id}");

    public static ResultArrays Of(UnwrapResult result, RunMonitor monitor)
    {
        var columns = new ResultArrays();
        columns.Add(ResultArray.CornerUvs, result.CornerUvs, Single);
        columns.Add(ResultArray.CornerCuts, result.CornerCuts, cut => cut);
        columns.Add(ResultArray.FaceIslands, result.FaceIslands, island => island);
        columns.Add(ResultArray.IslandStatuses, result.Islands, island => (int)island.Status);
        columns.Add(ResultArray.IslandFaces, result.Islands, island => island.Face);
        columns.Add(ResultArray.IslandTriangles, result.Islands, island => island.Triangles);
        columns.Add(ResultArray.IslandFlippedFaces, result.Islands, island => island.FlippedFaces);
        columns.Add(ResultArray.IslandAreas, result.Islands, island => island.Area);
        columns.Add(ResultArray.IslandDistortions, result.Islands, island => island.Distortion);
        columns.Add(ResultArray.IslandAngleErrors, result.Islands, island => island.AngleError);
        columns.Add(ResultArray.AddedEnds, result.AddedVertices, added => new Pair<int>(added.From, added.To));
        columns.Add(ResultArray.AddedShares, result.AddedVertices, added => added.Share);
        columns.Add(ResultArray.AddedFaces, result.AddedVertices, added => added.Face);
        columns.Add(ResultArray.RefinedFaces, result.RefinedTriangles, piece => piece.Face);
        columns.Add(ResultArray.RefinedParents, result.RefinedTriangles, piece => piece.InputTriangle);
        RefinedCorner[] corners = [.. result.RefinedTriangles.SelectMany(piece => new[] { piece.A, piece.B, piece.C })];
        columns.Add(ResultArray.RefinedVertices, corners, corner => corner.Vertex);
        columns.Add(ResultArray.RefinedUvs, corners, corner => Single(corner.Uv));
        columns.Add(ResultArray.NoticeSeverities, result.Notices, notice => (int)notice.Severity);
        columns.Add(ResultArray.NoticeFaces, result.Notices, notice => notice.Face);
        columns.arrays[ResultArray.NoticeTexts] =
            Encoding.UTF8.GetBytes(string.Concat(result.Notices.Select(notice => notice.Text + '\0')));
        columns.Add(ResultArray.StageSeconds, Enum.GetValues<Stage>(), monitor.Seconds);
        return columns;
    }

    private static Pair<float> Single(Vec2 uv) => new((float)uv.X, (float)uv.Y);

    private unsafe void Add<TRow, TValue>(ResultArray id, TRow[] rows, Func<TRow, TValue> column)
        where TValue : unmanaged
    {
        var bytes = new byte[rows.Length * sizeof(TValue)];
        var values = MemoryMarshal.Cast<byte, TValue>(bytes.AsSpan());
        for (var row = 0; row < rows.Length; row++)
        {
            values[row] = column(rows[row]);
        }

        arrays[id] = bytes;
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Pair<T>(T First, T Second);
}
