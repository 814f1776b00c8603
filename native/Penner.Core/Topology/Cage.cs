namespace Penner.Core.Topology;

/// <summary>Polygons to subdivide by the rules of Catmull and Clark, with semi-sharp creases.</summary>
/// <param name="Points">Per vertex: its point in the stencils.</param>
/// <param name="Stays">Per vertex: subdividing does not move it.</param>
/// <param name="Sharpness">Per corner: for how many levels the edge to the next corner is a crease.</param>
public sealed record Cage(int[] Points, bool[] Stays, int[] FaceStarts, int[] CornerVertices, double[] Sharpness)
{
    private int FaceCount => FaceStarts.Length - 1;

    /// <summary>One level finer. Each corner becomes the quad of the same number, which starts at its vertex.</summary>
    public Cage Subdivide(Stencils stencils)
    {
        var (edges, edgeOf) = FindEdges();
        var first = stencils.Append(Points.Length + edges.Count + FaceCount);
        var (firstMiddle, firstCentre) = (Points.Length, Points.Length + edges.Count);
        var (corners, sharpness) = (new int[4 * edgeOf.Length], new double[4 * edgeOf.Length]);
        for (var face = 0; face < FaceCount; face++)
        {
            var (start, end) = (FaceStarts[face], FaceStarts[face + 1]);
            for (int corner = start, before = end - 1; corner < end; before = corner++)
            {
                var (vertex, ahead, behind) = (CornerVertices[corner], edgeOf[corner], edgeOf[before]);
                stencils.Add(first + firstCentre + face, Points[vertex], 1.0 / (end - start));
                int[] quad = [vertex, firstMiddle + ahead, firstCentre + face, firstMiddle + behind];
                quad.CopyTo(corners, 4 * corner);
                sharpness[4 * corner] = Math.Max(0, edges[ahead].Sharpness - 1);
                sharpness[(4 * corner) + 3] = Math.Max(0, edges[behind].Sharpness - 1);
            }
        }

        AddMiddles(stencils, edges, first + firstMiddle, first + firstCentre);
        AddVertices(stencils, edges, first, first + firstCentre);
        return new Cage(
            [.. Enumerable.Range(first, firstCentre + FaceCount)],
            [.. Stays, .. new bool[edges.Count + FaceCount]],
            [.. Enumerable.Range(0, edgeOf.Length + 1).Select(quad => 4 * quad)],
            corners,
            sharpness);
    }

    public bool[] BorderVertices()
    {
        var onBorder = new bool[Points.Length];
        foreach (var edge in FindEdges().Edges.Where(edge => edge.OtherFace < 0))
        {
            onBorder[edge.From] = onBorder[edge.To] = true;
        }

        return onBorder;
    }

    /// <summary>An edge that has not two faces is a crease for good.</summary>
    private (List<CageEdge> Edges, int[] EdgeOf) FindEdges()
    {
        var (edges, edgeOf) = (new List<CageEdge>(), new int[CornerVertices.Length]);
        var numbers = new Dictionary<(int, int), int>(edgeOf.Length / 2);
        for (var face = 0; face < FaceCount; face++)
        {
            for (int next = FaceStarts[face], corner = FaceStarts[face + 1] - 1; next < FaceStarts[face + 1]; next++)
            {
                var (from, to) = (CornerVertices[corner], CornerVertices[next]);
                var ends = (Math.Min(from, to), Math.Max(from, to));
                if (numbers.TryGetValue(ends, out edgeOf[corner]))
                {
                    var edge = edges[edgeOf[corner]];
                    var sharpness = edge.OtherFace < 0 ? Sharpness[corner] : double.PositiveInfinity;
                    edges[edgeOf[corner]] = edge with { OtherFace = face, Sharpness = sharpness };
                }
                else
                {
                    numbers[ends] = edgeOf[corner] = edges.Count;
                    edges.Add(new CageEdge(from, to, face, -1, double.PositiveInfinity));
                }

                corner = next;
            }
        }

        return (edges, edgeOf);
    }

    private void AddMiddles(Stencils stencils, List<CageEdge> edges, int firstMiddle, int firstCentre)
    {
        foreach (var (number, edge) in edges.Index())
        {
            var ofFace = (1 - Math.Min(edge.Sharpness, 1)) / 4;
            stencils.Add(firstMiddle + number, Points[edge.From], 0.5 - ofFace);
            stencils.Add(firstMiddle + number, Points[edge.To], 0.5 - ofFace);
            stencils.Add(firstMiddle + number, firstCentre + edge.Face, ofFace);
            stencils.Add(firstMiddle + number, firstCentre + edge.OtherFace, ofFace);
        }
    }

    /// <summary>A vertex is smooth, follows two creases, or stays where more meet. Soft creases blend these.</summary>
    private void AddVertices(Stencils stencils, List<CageEdge> edges, int first, int firstCentre)
    {
        var ends = new Groups([.. edges.SelectMany(edge => new[] { edge.From, edge.To })], Points.Length);
        for (var vertex = 0; vertex < Points.Length; vertex++)
        {
            var (valence, creases, strength, isBorder) = (ends[vertex].Length, 0, 0.0, false);
            foreach (var end in ends[vertex])
            {
                creases += edges[end / 2].Sharpness > 0 ? 1 : 0;
                strength += Math.Min(edges[end / 2].Sharpness, 1);
                isBorder |= edges[end / 2].OtherFace < 0;
            }

            var sharp = Stays[vertex] || isBorder ? 1 : creases < 2 ? 0 : strength / creases;
            var alongCrease = creases == 2 && !Stays[vertex] ? sharp / 8 : 0;
            var (smooth, own) = ((1 - sharp) / ((double)valence * valence), 1.0);
            foreach (var end in ends[vertex])
            {
                // Each face lies at two of the edges.
                var edge = edges[end / 2];
                var weight = smooth + (edge.Sharpness > 0 ? alongCrease : 0);
                stencils.Add(first + vertex, Points[end % 2 == 0 ? edge.To : edge.From], weight);
                stencils.Add(first + vertex, firstCentre + edge.Face, smooth / 2);
                stencils.Add(first + vertex, firstCentre + edge.OtherFace, smooth / 2);
                own -= weight + smooth;
            }

            stencils.Add(first + vertex, Points[vertex], own);
        }
    }

    /// <param name="OtherFace">-1 on a border.</param>
    private readonly record struct CageEdge(int From, int To, int Face, int OtherFace, double Sharpness);
}
