namespace McmcAssert;

/// <summary>The kind of file that draws came from, as told by its content.</summary>
public enum DrawFormat
{
    /// <summary>No file: the draws were given as arrays.</summary>
    InMemory,

    /// <summary>A plain table, such as CSV or TSV, with or without a chain column.</summary>
    Table,

    /// <summary>Stan CSV, from CmdStan or RStan.</summary>
    Stan,

    /// <summary>CODA index and value files, from JAGS, WinBUGS or OpenBUGS.</summary>
    Coda,

    /// <summary>A BEAST 1 or BEAST 2 log.</summary>
    Beast,

    /// <summary>A MrBayes parameter file.</summary>
    MrBayes,

    /// <summary>A RevBayes parameter log.</summary>
    RevBayes,

    /// <summary>posteriordb's JSON draws, zipped or not.</summary>
    PosteriorDb,

    /// <summary>A chain with repeat counts, from Cobaya, GetDist, CosmoMC or MontePython.</summary>
    GetDist,

    /// <summary>ArviZ's InferenceData as NetCDF, which only the mcmc-assert tool reads.</summary>
    ArviZ,

    /// <summary>emcee's HDF5 backend, which only the mcmc-assert tool reads.</summary>
    Emcee,

    /// <summary>NumPy's .npy or .npz.</summary>
    NumPy,

    /// <summary>A Parquet table, which only the mcmc-assert tool reads.</summary>
    Parquet,
}
