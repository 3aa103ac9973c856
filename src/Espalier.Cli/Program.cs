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
if (args is ["parse", ..] && Environment.ProcessorCount > 1)
{
    new Thread(Rehearsal.Run) { IsBackground = true }.Start();
}

return Tool.Run(args, Terminal.OfProcess());
