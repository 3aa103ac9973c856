using System.Runtime.InteropServices;
using Espalier.Cli;
using Espalier.Cli.Output;
using Espalier.Cli.Parsing;
using Espalier.IO;

if (NativeBuild.IsRunning)
{
    NativeBuild.HandOverIfFaster(args);
}
else if (args is ["parse" or "search", ..] && Environment.ProcessorCount > 1)
{
    new Thread(args[0] == "parse" ? JitWarmUp.RunParse : JitWarmUp.RunSearch) { IsBackground = true }.Start();
}

Terminal terminal = Terminal.OpenForProcess();
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, CleanUp);
using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, CleanUp);
using PosixSignalRegistration hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, CleanUp);
return Tool.Run(args, terminal);

// The handler does not cancel the signal, so the process ends as soon as the half-written files and the status line are
// gone. After a hang-up there is no terminal to write to.
void CleanUp(PosixSignalContext context)
{
    AtomicFile.AbandonAll();
    if (context.Signal != PosixSignal.SIGHUP)
    {
        terminal.EndStatus();
    }
}
