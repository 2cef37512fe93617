// Command revs plays Revs on custom tracks, in an emulated BBC Micro.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"slices"
	"sync/atomic"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/download"
)

// The exit statuses.
const (
	exitFailed      = 1 // the track or test failed
	exitBadInput    = 2 // bad usage or unreadable input
	exitInterrupted = 130
)

// errReported is the failure of a command whose result has said why.
var errReported = errors.New("reported")

// app is what every command shares.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	server         string // where the game's discs are downloaded from

	// breakIn, while it is set, takes Ctrl-C in place of ending the command.
	breakIn atomic.Pointer[context.CancelFunc]

	json    bool
	printed bool // the JSON object has been
}

func main() {
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, server: download.GitHub}
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		for s := range signals {
			if breakIn := a.breakIn.Load(); breakIn != nil && s == os.Interrupt {
				(*breakIn)()
				continue
			}
			// The first Ctrl-C lets the command tidy up; a second ends it at once.
			signal.Stop(signals)
			cancel()
		}
	}()
	os.Exit(a.execute(ctx, os.Args[1:]))
}

func (a *app) execute(ctx context.Context, args []string) int {
	root := a.playCommand()
	root.Use, root.Args = "revs", nil
	root.Short = "Play Revs on custom tracks, in an emulated BBC Micro"
	root.Long = root.Short + ".\n\nAlone, it opens the track picker. With only flags, it is \"revs play\"."
	root.Example = "  revs\n  revs play brands --practice\n  revs track new && revs play --watch my-circuit.toml\n  revs test my-circuit.toml"
	if len(args) == 0 {
		root.RunE = func(cmd *cobra.Command, _ []string) error { return a.pick(cmd.Context()) }
	}
	root.AddCommand(a.playCommand(), a.runCommand(), a.testCommand(), a.hooksCommand(), a.debugCommand(), a.dapCommand(), a.setupCommand(), a.listCommand(), a.trackCommand(), a.versionCommand())
	root.Version = ownVersion()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		a.json = slices.Contains(args, "--json")
		return usageError(cmd, err)
	})
	root.SetArgs(append([]string{}, args...))
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	addCompletion(root)
	return a.report(root.ExecuteContext(ctx))
}

// report shows an error, and gives the exit status.
func (a *app) report(err error) int {
	if err == nil {
		return 0
	}
	status := exitBadInput
	switch {
	case errors.Is(err, errReported):
		return exitFailed
	case errors.As(err, new(launch.TrackError)):
		status = exitFailed
	case errors.Is(err, context.Canceled):
		status, err = exitInterrupted, errors.New("interrupted")
	case errors.Is(err, fs.ErrExist):
		err = fmt.Errorf("%w; choose another name, or add --force to replace it", err)
	}
	a.notef("revs: %s\n", err.Error())
	if a.json && !a.printed {
		_ = printJSON(a, struct {
			Error string `json:"error"`
		}{err.Error()})
	}
	return status
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w; see \"%s --help\"", err, cmd.CommandPath())
}

// arguments makes a check of a command's arguments point to its help.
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
