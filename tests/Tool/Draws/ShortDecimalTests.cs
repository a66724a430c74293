using System.Globalization;
using McmcAssert.Draws;

namespace McmcAssert.Tests.Draws;

public class ShortDecimalTests
{
    [Fact]
    public void TryParse_UpToFifteenDigits_GivesTheBitsOfTheRuntimesParser()
    {
        var rng = new Rng(1);
        for (var i = 0; i < 100_000; i++)
        {
            var digits = rng.GetString("00123456789", rng.Next(1, 16));
            var cell = (i % 2 == 0 ? "-" : "") + (i % 5 == 0 ? digits : digits.Insert(rng.Next(digits.Length + 1), "."));
            Assert.True(ShortDecimal.TryParse(cell, out var value), cell);
            Assert.Equal(BitConverter.DoubleToInt64Bits(double.Parse(cell, CultureInfo.InvariantCulture)), BitConverter.DoubleToInt64Bits(value));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData("-.")]
    [InlineData("--1")]
    [InlineData("1.2.3")]
    [InlineData("1,5")]
    [InlineData("1e5")]
    [InlineData("９")]
    [InlineData("9007199254740993")]
    [InlineData("0.9007199254740993")]
    public void TryParse_AnythingElse_IsLeftToTheGeneralParser(string cell) => Assert.False(ShortDecimal.TryParse(cell, out _));
}
