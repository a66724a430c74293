namespace McmcAssert.Tests.Draws;

/// <summary>Weights, counters and samplers' own columns, and model variables that only share their names.</summary>
public class ColumnMeaningTests : Scratch
{
    [Theory]
    [InlineData("run_1.txt", "run.paramnames")]
    [InlineData("run.1.txt", "run.paramnames")]
    [InlineData("run_2.txt", "run_2.paramnames")]
    [InlineData("2024-05-01_100__1.txt", "2024-05-01_100_.paramnames")]
    public void GetDist_NamesBesideTheChain(string chain, string names)
    {
        Write("omega_b \t \\omega_b\nH0* H_0\n", names);
        var draws = DrawSet.Read(Write("2  5.5\t1.0e+00\t70\t\n   0.1E+01  6.5\t3.0e+00\t60\t\n", chain));
        Assert.Equal(DrawFormat.GetDist, draws.Format);
        AssertNames(draws.Variables, "omega_b", "H0");
        AssertDraws(draws["omega_b"], [1, 1, 3]);
    }

    [Fact]
    public void GetDist_NamesMissingOrOfAnotherRun_AreRefused()
    {
        AssertRefused("2 5.5 1\n1 6.5 3\n", 1, ".paramnames");
        Write("a\nb\n", "run.paramnames");
        Assert.Contains("run.paramnames make 4", Assert.Throws<DrawFileException>(() => DrawSet.Read(Write("2 5.5 1\n", "run_1.txt"))).Message);
    }

    [Fact]
    public void MontePython_DropsRowsBeforeTheLastUpdateOfTheProposal()
    {
        Write("a\n", "run.paramnames");
        var draws = DrawSet.Read(Write("5 1 9\n# After 1 accepted steps: update proposal with max(R-1) = 1.8\n2 1 4\n", "run_1.txt"));
        AssertDraws(draws["a"], [4, 4]);
        AssertNote(draws, "dropped 1 row as warm-up");
    }

    [Fact]
    public void Cobaya_BurnInIsAShareOfTheDrawsAndNotOfTheRows()
    {
        var path = Write("# weight minuslogpost a minuslogprior minuslogprior__0 chi2 chi2__cmb\n6 1 9 0 0 2 2\n2 1 4 0 0 2 2\n");
        AssertDraws(Assert.Single(DrawSet.Read([path], new() { BurnInFraction = 0.5 }).Variables), [9, 9, 4, 4]);
    }

    [Theory]
    [InlineData("WEIGHT,MINUSLOGPOST,a\n2,1,9\n3,1,4\n")]
    [InlineData("minuslogpost,a,weight\n1,9,2\n1,4,3\n")]
    [InlineData("weight,like,a\n2,1,9\n3,1,4\n")]
    public void GetDist_SavedAgainAsATable_KeepsItsRepeatCounts(string text) => AssertDraws(Assert.Single(Read(text).Variables), [9, 9, 4, 4, 4]);

    [Theory]
    [InlineData("0.25", "weight holds importance weights")]
    [InlineData("-1", "cannot be repeat counts")]
    [InlineData("nan", "cannot be repeat counts")]
    [InlineData("1e30", "limit of 500,000,000 values")]
    public void Cobaya_WeightThatIsNoCount_IsRefused(string weight, string cause) =>
        AssertRefused($"# weight minuslogpost a\n2 1 1\n{weight} 1 2\n", null, cause);

    [Theory]
    [InlineData("weight,x\n70.5,1\n68.25,2\n", null)]
    [InlineData("weight,x\n70,1\n68,2\n", null)]
    [InlineData("# stan_version_major = 2\nlp__,weight,x\n0,1,1\n0,3,2\n", null)]
    [InlineData("weight,x\n1,1\n3,2\n", "looks like repeat counts")]
    [InlineData("weight,x\n0.25,1\n0.75,2\n", "looks like importance weights")]
    [InlineData("log_weight,x\n-1.5,1\n0.3,2\n", "looks like importance weights")]
    public void Weight_InAnyOtherTable_StaysAVariable(string text, string? objection)
    {
        var path = Write(text);
        var draws = DrawSet.Read(path);
        Assert.Equal((2, 2), (draws.Variables.Count, draws["x"].Count));
        Assert.True(objection is null ? draws["x"].Objection is null : draws["x"].Objection!.Contains(objection), draws["x"].Objection);
        Assert.Null(DrawSet.Read([path], new() { AsVariables = ["weight", "log_weight"] })["x"].Objection);
    }

    [Fact]
    public void RepeatCounts_NamesAnyColumn()
    {
        var path = Write("chain,n,x\n1,2,5\n1,1,6\n2,3,7\n");
        AssertDraws(Assert.Single(DrawSet.Read([path], new() { RepeatCounts = "n" }).Variables), [5, 5, 6], [7, 7, 7]);
        ToolRun.Of("summary", path, "--repeat-counts", "m").Exits(2, "no column named 'm' for --repeat-counts");
    }

    [Theory]
    [InlineData("iter,time,topo,loglik,length", "loglik,length")]
    [InlineData("#cycle\t#treegen\ttime\tloglik\tlength", "loglik,length")]
    [InlineData("#time\ttime\ttopo\tloglik\tlength", "loglik,length")]
    [InlineData("Step,Time,Temp,CPU", "Temp")]
    [InlineData("draw,mu,num_steps,accept_prob,potential_energy,adapt_state.step_size", "mu")]
    [InlineData("draw,mu,diverging,step_size,tree_depth,energy,lp", "mu")]
    [InlineData("iteration,mu,lp,n_steps,is_accept,hamiltonian_energy,logjoint", "mu")]
    [InlineData("Iteration,Mu,IsAccept,STEP_SIZE", "Mu")]
    [InlineData("iteration,step_size,n_steps,energy,time,lp", "step_size,n_steps,energy,time,lp")]
    [InlineData("iteration,accept_stat__,n_leapfrog__,energy", "energy")]
    [InlineData("draw,\"('Posterior', 'mu')\",\"('Sample Stats', 'lp')\"", "mu")]
    [InlineData("iteration,lp__,step_size,is_accept", "step_size,is_accept")]
    [InlineData("draw,\"('posterior', 'energy')\",\"('sample_stats', 'energy')\",\"('log_likelihood', 'y[0]', 0)\"", "energy")]
    [InlineData("draw,\"('posterior', 'b[0]', 'Choate')\",\"('b[1]', np.str_(\"\"St. Paul's\"\"))\"", "b[Choate],b[St. Paul's]")]
    public void SamplerColumns_AreKnownByTheirCompany(string header, string variables)
    {
        var separator = header.Contains('\t') ? '\t' : ',';
        var others = header.Replace(", ", " ").Count(c => c == separator);
        var rows = Enumerable.Range(0, 4).Select(i => $"{i}{string.Concat(Enumerable.Repeat($"{separator}0.{i}5", others))}\n");
        AssertNames(Read($"{header}\n{string.Concat(rows)}").Variables, variables.Split(','));
    }

    [Fact]
    public void Lammps_BlocksOfRows_AreRefused() =>
        AssertRefused("# Time-averaged data for fix 2\n# TimeStep Number-of-rows\n# Row c_p\n100 2\n1 0.5\n2 0.7\n", null, "block of rows");

    [Fact]
    public void Xarray_ElementsOnRowsOfTheirOwn_AreNotTakenForChains() => AssertRefused(
        "chain,draw,school,theta\n" + string.Concat(Enumerable.Range(0, 40).Select(i => $"{i / 20},{i / 2 % 10},s{i % 2},{i}.5\n")), 3, "long form");

    [Fact]
    public void Stan_EveryNameAfterItsOwnColumns_IsTheModels() => AssertNames(
        Read("# stan_version_major = 2\nlp__,draw,chain,tune,walker\n0,1,1,0,0\n0,2,2,1,1\n0,3,1,0,0\n0,4,2,0,1\n").Variables,
        "draw", "chain", "tune", "walker");

    [Theory]
    [InlineData("draw")]
    [InlineData("gen")]
    [InlineData("step")]
    [InlineData("walker")]
    [InlineData("")]
    public void WholeNumbersThatDoNotCount_AreAVariable(string name)
    {
        var rng = new Rng(1);
        var draws = Read($"{name},x\n" + string.Concat(Enumerable.Range(0, 200).Select(i => $"{rng.Next(5)},{i}\n")));
        Assert.Equal((2, 200), (draws.Variables.Count, Assert.Single(draws["x"].Chains).Length));
    }

    [Fact]
    public void CounterOutOfOrder_IsRefusedUnlessItIsSaidToBeAVariable()
    {
        const string Rows = ",x\n3,1\n1,2\n4,3\n2,4\n";
        AssertRefused("draw" + Rows, 3, "DrawReadOptions.AsVariables");
        AssertRefused(Rows, 3, "ChainLayout.AsIs");
        AssertDraws(DrawSet.Read([Write("draw" + Rows)], new() { AsVariables = ["draw"] })["draw"], [3, 1, 4, 2]);
    }

    [Fact]
    public void Exclude_LeavesAColumnUnparsedAndTakesItsElements()
    {
        var draws = DrawSet.Read([Write("a,b[1],b[2],c\n1,2,3,4\n5,6,7,oops\n8,9,0,1\n")], new() { Exclude = ["b", "c"] });
        AssertNames(draws.Variables, "a");
        AssertNote(draws, "Left out, as asked: b[1], b[2], c.");
        ToolRun.Of("summary", Write("a\n1\n2\n"), "--exclude", "a").Exits(2, "no draws of any model variable");
    }

    [Theory]
    [InlineData("X1,X2,X3,X4", 4)]
    [InlineData("mu.1,mu.2,tau.1,tau.2", 4)]
    [InlineData("X1.real,X1.imag,X2.real,X2.imag", 4)]
    [InlineData("X1.1,X1.2,X2.1,X2.2", 4)]
    [InlineData("chain1,chain2,chain3,chain4", 1)]
    public void ColumnsAreChains_OnlyIfTheirNamesSaySo(string header, int variables) =>
        Assert.Equal(variables, Read(header + "\n0.5,2,3,4\n5,6,7,8\n").Variables.Count);

    [Theory]
    [InlineData("\"\",\"mu.1\",\"mu.2\"\n1,5,6\n2,7,8\n", true)]
    [InlineData("mu.1,b.1..1,mu.2,b.1..2\n1,2,3,4\n5,6,7,8\n", true)]
    [InlineData("mu.1,mu.2\n5,6\n7,8\n", false)]
    [InlineData("m.1.1,m.2.1,m.1.2,m.2.2\n1,2,3,4\n5,6,7,8\n", false)]
    public void NumberedColumns_AreInDoubtOnlyAsRWritesAnArray(string text, bool inDoubt)
    {
        Assert.Equal(inDoubt, Read(text).Variables[0].Objection?.Contains("ChainLayout.Columns") == true);
        Assert.Equal(2, DrawSet.Read([Write(text)], new() { Layout = ChainLayout.Columns }).Variables[0].Chains.Count);
    }

    [Fact]
    public void UnmarkedChains_AreHintedAt()
    {
        AssertNote(Read("V1,V2\n1.5,2\n3,4\n"), "If they are chains");
        ToolRun.Of("check", Write("x\n" + string.Concat(Enumerable.Range(0, 40).Select(i => $"{i / 20 * 100 + i * i % 17}\n")))).Exits(1, "--layout stacked:N");
    }

    [Fact]
    public void RandomValuesUnderABookkeepingName_AreKeptOrNoted()
    {
        var rng = new Rng(1);
        var rows = string.Concat(Enumerable.Range(0, 200).Select(i => $"{rng.Next(2)},{rng.Next(1000)}\n"));
        Assert.Equal(200, Read("tune,x\n" + rows)["tune"].Count);
        AssertNote(Read("chain,x\n" + rows), "uneven turns");
    }

    [Fact]
    public void ColumnsThatPartlyLookLikeChains_DoNotPass() =>
        ToolRun.Of("check", Write("X1.mu,X2.mu,t\n1,2,3\n4,5,6\n")).Exits(3, "X1.mu, X2.mu look like chains side by side");
}
