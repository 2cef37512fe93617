// Package report presents the results of package regress, for people and for CI servers.
//
// There are three forms. [Text] is one result for a terminal. [Page] is a self-contained web page with
// maps, plots and pictures. [JUnit] is the XML that CI servers read. All three take their sentences from
// text.go, so start reading there.
//
// A page needs each result's pictures and trace, which are too large to keep for a whole run, so it is
// written a track at a time as the results come. Its summary is written last, and its style sheet moves
// that to the top. page.html is the template, and chart.go and plot.go work out what it draws as SVG.
//
// A page has no scripts and loads nothing. Names and messages come from untrusted files, so a page and
// the XML escape them. Text does not, and its caller must remove control characters.
package report
