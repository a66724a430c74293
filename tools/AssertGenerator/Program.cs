using McmcAssert.AssertGenerator;

if (args is not [var path])
{
    Console.Error.WriteLine($"Run it without arguments: {AssertSource.Command}");
    return 2;
}

File.WriteAllText(path, AssertSource.Generate());
Console.WriteLine($"Wrote {path}");
return 0;
