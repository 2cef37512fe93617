// Package play is all that a player sees round the game: the track picker, the menu, help, hints and the
// map. It takes a window's input and returns pictures for the window to show. It knows no window system,
// so the desktop, the browser and the tests all use it alike.
//
// Start reading at [App.Update] in app.go. The app has one screen in front at a time, and each screen is
// a type in a file of its own: picker.go, game.go, menu.go and help.go. In each frame the screen in front
// reacts to the controls, and then draws itself on a page. The screens share a few helpers:
//
//   - starter.go starts games, by way of the launch package.
//   - tracklist.go is the list of tracks that the picker shows.
//   - archive.go keeps best laps, saved states and screenshots.
//   - opener.go takes dropped files, and downloads the game.
//   - views.go switches between the two views, and draws the smooth one. ghosts.go chooses its ghost.
//   - notices.go shows messages and errors.
//
// The packages beneath this one are realtime, which runs a session by the host's clock; controls, which
// turns keys into actions; ui, which draws; and window, which is the only one to use a window system.
package play
