package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/window"
)

func pageFlag(cmd *cobra.Command, page *string) {
	cmd.Flags().StringVar(page, "page", "",
		"the `ADDRESS` of the browser player, for links (default: page under [share] in your settings)")
}

func (a *app) editCommand() *cobra.Command {
	var page string
	cmd := &cobra.Command{
		Use:   "edit [FILE]",
		Short: "Draw or change a circuit in a window",
		Long: `Draw or change a circuit in a window, and drive it with one key.

FILE is a source, which need not exist yet. It may also be any other track, a file
that can be imported, or a link. Those are edited as a copy, which is saved under a
new name. With no FILE, a new circuit is saved in your library.`,
		Example: "  revs edit\n  revs edit mine.toml\n  revs edit silverstone\n  revs edit monza.csv",
		Args:    arguments(cobra.MaximumNArgs(1)),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.edit(cmd.Context(), page, args) },
	}
	pageFlag(cmd, &page)
	registerCPU(cmd)
	return cmd
}

func (a *app) edit(ctx context.Context, page string, args []string) error {
	if err := document.CheckPage(page); err != nil && page != "" {
		return fmt.Errorf("--page: %w", err)
	}
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	doc := document.New(document.FolderAt(launcher.Library.Dir), nil)
	if len(args) > 0 {
		doc, err = findDocument(launcher, args[0])
		if err != nil {
			return err
		}
	}
	if err := window.CheckDisplay(); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx) // This ends any test.
	defer cancel()
	player, speaker := a.newPlayerWith(ctx, launcher.Library, nil, func(s *settings.Settings) {
		s.Share.Page = cmp.Or(page, s.Share.Page)
	})
	player.Edit(doc)
	return a.showWindow(ctx, player, speaker)
}

// showWindow shows the player until its window closes, and then mentions any edits that were not saved.
func (a *app) showWindow(ctx context.Context, player *play.App, speaker *window.Speaker) error {
	err := window.Show(ctx, player, speaker, nil)
	if unsaved := player.UnsavedWork(); unsaved != "" {
		a.warn(unsaved)
	}
	return err
}

// findDocument returns the document for a source, a link or any TRACK.
func findDocument(launcher *launch.Launcher, spec string) (*document.Document, error) {
	store := document.FolderAt(launcher.Library.Dir)
	if strings.Contains(spec, document.LinkMark) {
		return document.OfLink(store, spec)
	}
	if document.IsSource(spec) {
		return document.Open(store, spec)
	}
	choice, err := launcher.Choose(spec, launch.Options{})
	if err != nil {
		return nil, err
	}
	doc, err := document.OfTrack(store, launcher, choice)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(spec); err == nil && !info.IsDir() {
		doc.SaveBeside(spec)
	}
	return doc, nil
}

func (a *app) linkCommand() *cobra.Command {
	var page string
	cmd := &cobra.Command{
		Use:   "link TRACK [--page ADDRESS]",
		Short: "Print a link that opens a track in the browser player",
		Long: `Print a link that opens a track in the browser player. The track's source and its
hook are in the link itself, so nothing is uploaded. "make web" builds the player.`,
		Example: "  revs track link mine.toml --page https://example.org/revs/",
		Args:    arguments(cobra.ExactArgs(1)),
		RunE:    func(_ *cobra.Command, args []string) error { return a.printLink(page, args[0]) },
	}
	pageFlag(cmd, &page)
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) printLink(page, spec string) error {
	launcher, err := a.launcher()
	if err != nil {
		return err
	}
	if page == "" {
		chosen, err := settings.FileIn(launcher.Library.Dir).Load()
		if err != nil {
			return err
		}
		page = chosen.Share.Page
	}
	if page == "" {
		return errors.New(`a link needs the address of the browser player, which "make web" builds; ` +
			"give --page ADDRESS, or set page under [share] in " + string(settings.FileIn(launcher.Library.Dir)))
	}
	choice, err := launcher.Choose(spec, launch.Options{})
	if err != nil {
		return err
	}
	doc, err := document.OfTrack(document.FolderAt(launcher.Library.Dir), launcher, choice)
	if err != nil {
		return err
	}
	link, err := doc.Link(page)
	if err != nil {
		return err
	}
	if a.json {
		return printJSON(a, struct {
			Link string `json:"link"`
		}{link})
	}
	a.printf("%s\n", link)
	return nil
}
