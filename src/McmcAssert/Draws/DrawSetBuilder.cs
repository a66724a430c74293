namespace McmcAssert.Draws;

/// <summary>Joins the files of one run, drops unmarked burn-in, and sets the sampler's columns apart.</summary>
internal static class DrawSetBuilder
{
    private const int FilesNamed = 2;

    // Shorter chains of a discrete variable could coincide by chance.
    private const int ShortestCopy = 50;

    public static DrawSet Combine(IReadOnlyList<FileDraws> files, DrawReadOptions options)
    {
        var first = files[0];
        foreach (var file in files)
        {
            RefuseMismatch(first, file);
        }

        files = [.. files.Select(file => WithoutBurnIn(file, options.BurnInFraction))];
        var lookups = files.Select(file => file.Columns.ToDictionary(column => column.Name, column => column.Chains))
            .ToList();
        var columns = first.Columns
            .Where(column => lookups.All(lookup => lookup.ContainsKey(column.Name)))
            .Select(column => column with { Chains = [.. lookups.SelectMany(lookup => lookup[column.Name])] }).ToList();
        var model = columns.FindAll(column => column.Kind == ColumnKind.Model);
        options.Limits.RefuseTooManyChains(model[0].Chains.Length, files[^1].Path);

        var areWalkers = files.Any(file => file.AreWalkers);
        var (divergences, transitions) = CountDivergences(files);
        List<string> notes =
            [.. FileNotes(files), .. Exclusions(files, options), .. Copies(model.ConvertAll(column => column.Chains))];
        if (areWalkers)
        {
            notes.AddRange(EvenOut(columns));
            notes.Add(
                $"The {Text.Count(model[0].Chains.Length)} chains are the walkers of an ensemble, and walkers are not "
                + "independent. R-hat and ESS take them to be, so they may flatter the run.");
        }

        if (divergences > 0)
        {
            notes.Add(
                $"{Text.Count(divergences.Value)} of {Counted.Of(transitions, "transition")} diverged, so the draws "
                + "may be biased.");
        }

        var objection = files.Where(file => file.Objection is not null)
            .Select(file => LabelledLines.OneLine($"in {Path.GetFileName(file.Path)}, {file.Objection}"))
            .FirstOrDefault();
        var format = first.StoredAs ?? first.Format;
        return new(format, [.. model.Select(Record)], [.. columns.Except(model).Select(Record)], notes, divergences)
        {
            Energy = columns.Find(column => column.Kind == ColumnKind.Energy)?.Chains,
            DivergenceFlags = [.. columns.Where(one => one.Kind == ColumnKind.Divergence).Select(one => one.Chains)],
            WeightObjection = files.Select(file => file.WeightObjection).FirstOrDefault(doubt => doubt is not null),
        };

        RecordedDraws Record(DrawColumn column) =>
            new(column.Name, column.Chains, notes, objection) { AreWalkers = areWalkers };
    }

    // A sampler of several steps has a flag for each, and the transition diverged if any did.
    private static (long? Divergences, long Transitions) CountDivergences(IReadOnlyList<FileDraws> files)
    {
        var (divergences, transitions) = (0L, 0L);
        foreach (var file in files)
        {
            var flags = file.Columns.Where(column => column.Kind == ColumnKind.Divergence).ToList();
            foreach (var (chain, first) in (flags.FirstOrDefault()?.Chains ?? []).Index())
            {
                transitions += first.Length;
                divergences += Enumerable.Range(0, first.Length)
                    .Count(draw => flags.Any(flag => flag.Chains[chain].ElementAtOrDefault(draw) > 0));
            }
        }

        return (transitions > 0 ? divergences : null, transitions);
    }

    private static IEnumerable<string> Exclusions(IReadOnlyList<FileDraws> files, DrawReadOptions options)
    {
        var excluded = files.SelectMany(file => file.Excluded).Distinct().ToList();
        if (excluded.Count > 0)
        {
            yield return $"Left out, as asked: {VariableNames.List(excluded)}.";
        }

        var idle = options.Exclude.Where(pattern => !excluded.Any(name => VariableNames.Selects(pattern, name)))
            .ToList();
        if (idle.Count > 0)
        {
            yield return $"{Vocabulary.Current.Exclude} names {VariableNames.List(idle)}, but there is no such column.";
        }
    }

    /// <summary>Walkers are averaged step by step, so the ensembles of several files must be of one length.</summary>
    private static IEnumerable<string> EvenOut(List<DrawColumn> columns)
    {
        var lengths = columns.Where(column => column.Kind == ColumnKind.Model).SelectMany(column => column.Chains)
            .Select(chain => chain.Length).ToList();
        var steps = lengths.Min();
        foreach (var chains in columns.Select(column => column.Chains))
        {
            for (var i = 0; i < chains.Length; i++)
            {
                chains[i] = chains[i].Length > steps ? chains[i][..steps] : chains[i];
            }
        }

        return lengths.Max() > steps
            ? [$"The ensembles differ in length, so only the first {Counted.Of(steps, "step")} of each were kept."]
            : [];
    }

    private static void RefuseMismatch(FileDraws first, FileDraws file)
    {
        if (file.Format != first.Format)
        {
            throw new DrawFileException(
                file.Path, null,
                $"its format is {file.Format}, but that of {first.Path} is {first.Format}. Give the files of one run.");
        }

        if (!Names(file).Any())
        {
            throw new DrawFileException(file.Path, null, "there are no draws of any model variable.");
        }

        if (Names(first).Except(Names(file)).Concat(Names(file).Except(Names(first))).ToList() is [_, ..] odd)
        {
            throw new DrawFileException(
                file.Path, null,
                $"its variables differ from those of {first.Path}. Only one of the two has {VariableNames.List(odd)}.");
        }

        static IEnumerable<string> Names(FileDraws file) => file.Model.Select(column => column.Name);
    }

    private static FileDraws WithoutBurnIn(FileDraws file, double? chosen)
    {
        // The defaults are those of Tracer and of MrBayes's sump.
        var share = chosen ?? file.Format switch
        {
            DrawFormat.Beast => 0.1,
            DrawFormat.MrBayes or DrawFormat.RevBayes => 0.25,
            _ => 0,
        };
        if (share == 0)
        {
            return file;
        }

        var lengths = file.Columns[0].Chains.Select(chain => chain.Length).ToList();
        if (chosen is null && lengths.Contains(1))
        {
            throw new DrawFileException(file.Path, null, "there are no draws: a chain holds only its starting state.");
        }

        var why = chosen is null ? ", the default for this format, which does not mark it" : "";
        var note = $"dropped the first {Text.Number(100 * share)}% as burn-in ({Text.Count(lengths.Sum(Dropped))} of "
            + $"{Counted.Of(lengths.Sum(), "row")}){why}.";
        foreach (var (_, chains, _) in file.Columns)
        {
            // In place, so that the longer arrays can be freed one by one.
            for (var i = 0; i < chains.Length; i++)
            {
                chains[i] = chains[i][Dropped(chains[i].Length)..];
            }
        }

        return file.Noting(note);

        // In decimal, since 0.29 × 100 rounds down to 28 in binary. A log's first row is its starting state, and always
        // goes.
        int Dropped(int length) => Math.Clamp((int)((decimal)share * length), chosen is null ? 1 : 0, length - 1);
    }

    /// <summary>Says once what several files have in common.</summary>
    private static IEnumerable<string> FileNotes(IReadOnlyList<FileDraws> files)
    {
        var namesDiffer = files.DistinctBy(file => Path.GetFileName(file.Path)).Count() == files.Count;
        return
            from file in files
            from note in file.Notes.CountBy(note => note)
                .Select(same => same.Value > 1 ? $"in each of {same.Value} chains, {same.Key}" : same.Key)
            group namesDiffer ? Path.GetFileName(file.Path) : file.Path by note into same
            let names = same.Count() <= FilesNamed
                ? string.Join(" and ", same)
                : $"{same.First()} and {same.Count() - 1} more files"
            select LabelledLines.OneLine($"{names}{(same.Count() > 1 ? ", each" : "")}: {same.Key}");
    }

    private static IEnumerable<string> Copies(List<double[][]> variables) =>
        Enumerable.Range(0, variables[0].Length)
            .Where(chain => variables[0][chain].Length >= ShortestCopy)
            .GroupBy(chain => variables.Select(chains => chains[chain])
                .Aggregate(0, (hash, draws) => HashCode.Combine(hash, draws[^1], draws[draws.Length / 2])))
            .SelectMany(alike => alike.Skip(1).Select(chain => (First: alike.First(), Second: chain)))
            .Where(pair => variables.All(chains => chains[pair.First].AsSpan().SequenceEqual(chains[pair.Second])))
            .Take(1)
            .Select(
                pair =>
                    $"Chains {pair.First + 1} and {pair.Second + 1} are identical, as if run with one seed. They are "
                    + "not independent evidence.");
}
