// Runs the paper's experiments and writes their numbers for plot.py.
// usage: Reproduce OUTPUT.json [FOLDER OF OBJ FILES]
using System.Text.Json;
using Penner.Reproduce;

if (args.Length is not (1 or 2))
{
    Console.Error.WriteLine("usage: Reproduce OUTPUT.json [FOLDER]");
    return 2;
}

var dataset = Dataset.Measure(args.Length == 2 ? ObjFolder.Read(args[1]) : Specimens.Collection());
if (dataset.Count == 0)
{
    Console.Error.WriteLine("error: the folder has no OBJ file that is open, or cut, or has a cone file NAME_Th_hat.");
    return 1;
}

var results = new
{
    dataset,
    solvers = Convergence.OfSolvers(),
    noise = Convergence.FromNoise(),
    objectives = Distributions.PerObjective(),
    blend = Distributions.AlongBlend(),
    landscape = Landscape.OfTetrahedron(),
    dirichlet = DirichletComparison.Run(),
    extreme = ExtremeDisk.Run(),
};
File.WriteAllText(args[0], JsonSerializer.Serialize(results, JsonSerializerOptions.Web));
return 0;
