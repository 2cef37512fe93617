// Package play is all that a player sees round the game: the track picker, the menu, help, hints and the
// map. It takes a window's input and returns pictures for the window to show. It knows no window system,
// so the desktop, the browser and the tests all use it alike.
//
// Start reading at [App.Update] in app.go; host.go has what goes in and out. The app has one screen in front
// at a time, and each screen is a type that is built from the widgets of package ui:
//
//   - welcome.go has the first start's question, and the way to get the game.
//   - picker.go lists the tracks, race.go sets up a quick race and shows its results, and saved.go lists
//     saved states and laps.
//   - game.go and the files named after it are the game itself. menu.go and help.go open from it.
//   - editor.go and the files named after it join the editor's screen, in package editorscreen, to its file
//     and to the game.
//   - settings.go lists the options of options.go, and leads to the screens that bind keys and axes.
//
// The screens share a few helpers:
//
//   - starter.go starts games, by way of the launch package.
//   - tracklist.go is the list of tracks that the picker shows.
//   - archive.go keeps best laps, saved states and screenshots.
//   - opener.go takes dropped files, and downloads the game.
//   - views.go draws the smooth view, and ghosts.go chooses its ghost.
//   - notices.go shows messages and errors.
//   - attention.go notices that the player has gone away.
//
// The packages beneath this one are realtime, which runs a session by the host's clock; controls, which
// turns keys into actions; ui, which has the widgets; and window, which is the only one to use a window system.
package play
