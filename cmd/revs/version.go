package main

import (
	"cmp"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set when a release is built.
var version string

// ownVersion falls back on what the go command has noted of the module.
func ownVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "(devel)" {
		return cmp.Or(info.Main.Version, "devel")
	}
	return cmp.Or(version, "devel")
}

func (a *app) versionCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Say which revs this is",
		Example: "  revs version\n  revs version --json",
		Args:    arguments(cobra.NoArgs),
		RunE: func(*cobra.Command, []string) error {
			result := struct {
				Version string `json:"version"`
				Go      string `json:"go"`
				System  string `json:"system"`
			}{ownVersion(), runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH}
			if a.json {
				return printJSON(a, result)
			}
			a.printf("revs %s (%s, %s)\nRevs is by Geoff Crammond, and is not included. What we know of its insides comes from Mark Moxon.\n",
				result.Version, result.Go, result.System)
			return nil
		},
	}
	a.jsonFlag(cmd)
	return cmd
}
