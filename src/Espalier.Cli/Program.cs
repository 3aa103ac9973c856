using System.Runtime.InteropServices;
using Espalier.Cli;
using Espalier.IO;

// A signal ends the process at once, as usual; all that is left to do is to clear away half-written files.
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(
    PosixSignal.SIGINT,
    _ => AtomicFile.AbandonAll()
);
using PosixSignalRegistration terminate = PosixSignalRegistration.Create(
    PosixSignal.SIGTERM,
    _ => AtomicFile.AbandonAll()
);
using PosixSignalRegistration hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => AtomicFile.AbandonAll());
return Tool.Run(args, Terminal.OfProcess());
