namespace PlatoonNode.Model.Design;

/// <summary>What the theorems need to know of who hears whom.</summary>
/// <param name="Order">Every car, each after all that it hears; road order where that is such an order. Empty if there is a cycle.</param>
/// <param name="Cycle">The cars of one cycle: each hears the next, and the last hears the first. Empty if there is none.</param>
/// <param name="Unreachable">The cars that no chain of links joins to the leader, in rising order.</param>
internal sealed record InformationGraph(IReadOnlyList<int> Order, IReadOnlyList<int> Cycle, IReadOnlyList<int> Unreachable)
{
    /// <summary>Takes time in proportion to the cars and links, and no stack.</summary>
    /// <param name="hears">For each car, the leader first, the cars that it hears. All must exist.</param>
    public static InformationGraph Analyse(IReadOnlyList<IReadOnlyList<int>> hears)
    {
        var (order, cycle) = Sort(hears);
        return new(order, cycle, FindUnreachable(hears));
    }

    /// <summary>A depth-first search that places a car once all that it hears are placed. Meeting the search's own path closes a cycle.</summary>
    private static (int[] Order, int[] Cycle) Sort(IReadOnlyList<IReadOnlyList<int>> hears)
    {
        var order = new List<int>(hears.Count);
        var path = new List<int>();
        var linksFollowed = new int[hears.Count];
        var seen = new bool[hears.Count];
        var placed = new bool[hears.Count];
        for (int root = 0; root < hears.Count; root++)
        {
            if (!seen[root])
            {
                seen[root] = true;
                path.Add(root);
            }

            while (path.Count > 0)
            {
                int car = path[^1];
                if (linksFollowed[car] == hears[car].Count)
                {
                    path.RemoveAt(path.Count - 1);
                    placed[car] = true;
                    order.Add(car);
                    continue;
                }

                int heard = hears[car][linksFollowed[car]++];
                if (!seen[heard])
                {
                    seen[heard] = true;
                    path.Add(heard);
                }
                else if (!placed[heard])
                {
                    return ([], [.. path[path.IndexOf(heard)..]]);
                }
            }
        }

        return ([.. order], []);
    }

    private static List<int> FindUnreachable(IReadOnlyList<IReadOnlyList<int>> hears)
    {
        var listeners = new List<int>?[hears.Count];
        for (int car = 0; car < hears.Count; car++)
        {
            foreach (int heard in hears[car])
            {
                (listeners[heard] ??= []).Add(car);
            }
        }

        var reached = new bool[hears.Count];
        List<int> found = hears.Count > 0 ? [0] : [];
        for (int next = 0; next < found.Count; next++)
        {
            foreach (int listener in listeners[found[next]] ?? [])
            {
                if (listener != 0 && !reached[listener])
                {
                    reached[listener] = true;
                    found.Add(listener);
                }
            }
        }

        List<int> unreachable = [];
        for (int car = 1; car < hears.Count; car++)
        {
            if (!reached[car])
            {
                unreachable.Add(car);
            }
        }

        return unreachable;
    }
}
