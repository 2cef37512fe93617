package main

import (
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set when a release is built.
var version string

// ownVersion returns the release's version, or else the module's as the go command recorded it, or else
// "devel".
func ownVersion() string {
	if version != "" {
		return version
	}
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Version == "" || info.Main.Version == "(devel)" {
		return "devel"
	}
	return info.Main.Version
}

type versionResult struct {
	Version string `json:"version"`
	Go      string `json:"go"`
	System  string `json:"system"`
}

func (a *app) versionCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Say which revs this is",
		Example: "  revs version\n  revs version --json",
		Args:    arguments(cobra.NoArgs),
		RunE:    func(*cobra.Command, []string) error { return a.printVersion() },
	}
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) printVersion() error {
	result := versionResult{Version: ownVersion(), Go: runtime.Version(), System: runtime.GOOS + "/" + runtime.GOARCH}
	if a.json {
		return printJSON(a, result)
	}
	a.printf("revs %s (%s, %s)\n", result.Version, result.Go, result.System)
	a.printf("Revs is by Geoff Crammond, and is not included. What we know of its insides comes from Mark Moxon.\n")
	return nil
}
