namespace McmcAssert.Tests.Papers;

/// <summary>The truths attached to the models, against values that were computed independently.</summary>
public sealed class MollerMengersenModelTests
{
    [Theory]
    [InlineData(5, 0.5, 2.5, 40.25)]
    [InlineData(10, 0.5, 5, 478)]
    [InlineData(5, 0.2, 0.331868, 1.857532)]
    [InlineData(10, 0.2, 0.333331, 2.023662)]
    public void BoundedWalk_Truths(int top, double up, double mean, double asymptoticVariance)
    {
        var exact = new BoundedWalk(top, up).Exact;

        Assert.Equal(mean, exact.Mean(x => x), 1e-6);
        Assert.Equal(asymptoticVariance, exact.AsymptoticVariance(x => x), 1e-6);
    }

    [Theory]
    [InlineData(3, 0.1, 1.2119325, 11.919521)]
    [InlineData(3, 0.5, 7.0323572, 41.806149)]
    [InlineData(3, -0.5, -7.0323572, 2.625818)]
    [InlineData(4, -0.5, -14.9189551, 3.806240)]
    public void IsingGrid_Truths(int side, double beta, double interaction, double spinVariance)
    {
        var model = new IsingGrid(side, beta);

        Assert.Equal(interaction, model.ExactMean(model.Interaction.Evaluate), 1e-7);
        Assert.Equal(spinVariance, model.ExactMean(x => Math.Pow(x.Sum(), 2)), 1e-6);
    }

    [Fact]
    public void IsingGrid_TooLargeToEnumerate_SaysSo() => Assert.Throws<InvalidOperationException>(() => new IsingGrid(5, 0.5).ExactMean(x => x[0]));

    // Halfway between the components an observation says nothing, and far to one side its label is certain.
    [Fact]
    public void MixtureWeight_Mean_IsConjugateWhenTheLabelsAreCertain() =>
        Assert.Equal((2 + 3) / (2 + 4 + 4.0), new MixtureWeight([-14, -14, -14, 15, 1], 2, 4).Mean, 1e-9);
}
