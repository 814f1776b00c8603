using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Optimization;
using Penner.Core.Polishing;

namespace Penner.Reproduce;

/// <summary>The quadratic energy's minimizer beside the true energy's, found in edge lengths and in UV.</summary>
internal static class DirichletComparison
{
    private const int StepLimit = 500;

    public static object[] Run() => [Compare(Specimens.Hills(32)), Compare(Specimens.Pebble(12))];

    private static object Compare(Specimen specimen)
    {
        var problem = specimen.Solver();
        var energy = new TrueDirichlet(problem.Space);
        var quadratic = problem.Map(problem.Minimizer(new QuadraticDirichlet(problem.Space))).Map;

        // Both true minimizers start from the conformal map, so that neither leans on the other.
        var start = problem.Map(problem.Conformal()).Map;
        var lengths = LambdaOf(start, start.Uvs);
        var newton = new FixedConnectivityNewton(problem.Projection.Constraints);
        List<double> steps = [energy.Value(lengths), .. newton.Steps(lengths).Take(StepLimit)];
        var triangles = start.ToUvMesh();
        new Polisher(triangles, Polisher.AreaWeights(triangles)) { Tolerance = 1e-13 }.Run([.. Seamless(start)]);

        object Result(string name, double[] lambda) => new
        {
            name,
            energy = energy.Value(lambda),
            stretches = MetricMeasures.Between(start.Mesh, problem.Space.InputLambda, lambda).EdgeStretches,
        };
        return new
        {
            mesh = Convergence.Title(specimen),
            steps,
            quadratic = Result("quadratic, Penner coordinates", LambdaOf(quadratic, quadratic.Uvs)),
            lengths = Result("true, edge lengths", lengths),
            uvs = Result("true, UVs", LambdaOf(start, triangles.Uvs)),
        };
    }

    private static UvEdge Side(SurfaceMap map, int h) => new(map.Opened.Origin[h], map.Opened.Tip(h));

    private static double[] LambdaOf(SurfaceMap map, Vec2[] uvs) =>
        Array.ConvertAll(map.Mesh.HalfedgeOf, h => Math.Log(Side(map, h).In(uvs).LengthSquared));

    /// <summary>Each cut keeps its rotation, which on a sphere is all that the cone angles ask.</summary>
    private static IEnumerable<UvConstraint> Seamless(SurfaceMap map) =>
        from h in map.Mesh.HalfedgeOf
        where map.Cuts[map.Mesh.Edge[h]]
        let twin = map.Mesh.Twin[h]
        let turn = Vec2.FromAngle(map.Chord(h).AngleTo(map.Chord(twin)))
        from constraint in UvConstraint.Turned(Side(map, h), Side(map, twin), turn, map.Chord(h).Length)
        select constraint;
}
