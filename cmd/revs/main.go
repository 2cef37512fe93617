// Command revs plays Revs on custom tracks, in an emulated BBC Micro. docs/commands.md is its manual.
//
// Each subcommand has a file, which declares its flags, calls a package that does the work, and prints
// the result. machine.go has the flags that are shared by the commands that run a game, and turns them
// into a request for the launch package. All printing goes through output.go.
//
// Start reading at main.go, which lists the subcommands and turns an error into an exit status.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"sync/atomic"
	"syscall"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/backend"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/download"
)

// These are the exit statuses for failure.
const (
	exitFailed      = 1   // the track or test failed
	exitBadInput    = 2   // bad usage or unreadable input
	exitInterrupted = 130 // what a shell reports after Ctrl-C
)

// errReported is returned by a command that has failed, and has already printed why.
var errReported = errors.New("reported")

// app is what every command shares.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	server         string // where the game's discs are downloaded from

	// breakIn, while it is set, is called on Ctrl-C, which then does not end the program.
	breakIn atomic.Pointer[context.CancelFunc]

	json    bool // whether --json was given
	printed bool // whether the JSON object has been printed
}

func main() {
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, server: download.GitHub}
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go a.handleSignals(signals, cancel)

	cobra.MousetrapHelpText = "" // Otherwise cobra exits when the program is double-clicked on Windows.
	args := os.Args[1:]
	if mousetrap.StartedByExplorer() {
		args = explorerArguments(args)
	}
	os.Exit(a.execute(ctx, args))
}

// explorerArguments returns the command line for a start from Windows Explorer, which passes the full
// path of a file that is dropped on the program or opened with it. That file is played.
func explorerArguments(args []string) []string {
	if len(args) == 1 && filepath.IsAbs(args[0]) {
		return []string{"play", args[0]}
	}
	return args
}

// handleSignals calls cancel on the first signal, so that the command can tidy up. A second signal ends
// the program at once.
func (a *app) handleSignals(signals chan os.Signal, cancel context.CancelFunc) {
	for received := range signals {
		if breakIn := a.breakIn.Load(); breakIn != nil && received == os.Interrupt {
			(*breakIn)()
			continue
		}
		signal.Stop(signals)
		cancel()
	}
}

// interruptible returns a context that Ctrl-C ends. Until done is called, Ctrl-C ends nothing else.
func (a *app) interruptible(parent context.Context) (ctx context.Context, done context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	a.breakIn.Store(&cancel)
	return ctx, func() {
		a.breakIn.Store(nil)
		cancel()
	}
}

// execute runs a command line, and returns the exit status.
func (a *app) execute(ctx context.Context, args []string) int {
	if name := os.Getenv(backend.Variable); name != "" && name != backend.Native && name != backend.Interpreter {
		a.warn(fmt.Sprintf("%s is %q, and not native or interpreter, so it is ignored", backend.Variable, name))
	}
	root := a.rootCommand()
	if len(args) == 0 {
		root.RunE = func(cmd *cobra.Command, _ []string) error { return a.pick(cmd.Context()) }
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		a.json = slices.Contains(args, "--json") // Parsing may have stopped before that flag.
		return usageError(cmd, err)
	})
	root.SetArgs(append([]string{}, args...)) // Given nil, cobra would read os.Args.
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	addCompletion(root)
	return a.report(root.ExecuteContext(ctx))
}

// rootCommand returns the tree of commands. The root is a second "revs play", which takes only flags.
func (a *app) rootCommand() *cobra.Command {
	root := a.playCommand()
	root.Use = "revs"
	root.Args = nil // Then cobra takes any argument for a subcommand, and suggests one if it is misspelt.
	root.Short = "Play Revs on custom tracks, in an emulated BBC Micro"
	root.Long = root.Short + ".\n\nAlone, it opens the track picker. With only flags, it is \"revs play\"."
	root.Example = `  revs
  revs play brands --practice
  revs track new && revs play --watch my-circuit.toml
  revs test my-circuit.toml`
	root.Version = ownVersion()
	root.SilenceErrors = true // report prints them.
	root.SilenceUsage = true
	root.AddCommand(
		a.playCommand(),
		a.editCommand(),
		a.runCommand(),
		a.testCommand(),
		a.hooksCommand(),
		a.disassembleCommand(),
		a.assembleCommand(),
		a.debugCommand(),
		a.dapCommand(),
		a.setupCommand(),
		a.listCommand(),
		a.trackCommand(),
		a.versionCommand(),
	)
	return root
}

// errorJSON is what --json prints for a command that has failed before it has a result.
type errorJSON struct {
	Error string `json:"error"`
}

// report prints a command's error, if it has one, and returns the exit status.
func (a *app) report(err error) int {
	if err == nil {
		return 0
	}
	status := exitBadInput
	message := err.Error()
	switch {
	case errors.Is(err, errReported):
		return exitFailed
	case errors.As(err, new(launch.TrackError)):
		status = exitFailed
	case errors.Is(err, context.Canceled):
		status = exitInterrupted
		message = "interrupted"
	case errors.Is(err, fs.ErrExist):
		message += "; choose another name, or add --force to replace it"
	}
	a.notef("revs: %s\n", message)
	if a.json && !a.printed {
		_ = printJSON(a, errorJSON{Error: message})
	}
	return status
}

// usageError adds to an error where to find the command's help.
func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w; see \"%s --help\"", err, cmd.CommandPath())
}

// arguments wraps a check of a command's arguments, so that its errors say where to find help.
func arguments(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return usageError(cmd, err)
		}
		return nil
	}
}

func (a *app) jsonFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.json, "json", false, "print the result as one JSON object")
}
