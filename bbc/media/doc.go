// Package media opens the containers in which BBC Micro files are kept, as lists
// of named files. It reads DFS discs (.ssd, .dsd, .sdd and .ddd), UEF tapes, raw
// files with a .inf, gzip, zip and folders. It recognises a container by its
// content, never by its extension.
//
// [Reader.Walk] reads a path on the host, and [Reader.Unpack] reads bytes.
// [Describe] says what a file of some other kind is, for use in an error message.
// [MakeDisc] writes a disc image.
//
// The package reads all that it can. An intact file is delivered even from a
// damaged container, and a damaged file is delivered with the cause in
// [File.Damage]. Names come from the input, so they are for showing and matching
// only, and must never be used as paths.
//
// # How it works
//
// Start reading at the unpacker in media.go. It offers a file to the reader of
// each format (zip.go, uef.go and dfs.go), and then does the same with every file
// that comes out. inf.go applies .inf files, and host.go walks folders.
//
// # Limits
//
// Everything is unpacked in memory, within [MaxSize] and [MaxFiles], and no more
// than five containers deep. ADFS discs, flux images and tape files that were not
// saved in the operating system's own format are not read. Nor are Opus DDOS's
// volumes, or the files past the first 256 KiB of a double-density side.
package media
