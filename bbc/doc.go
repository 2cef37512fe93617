// Package bbc emulates a BBC Micro Model B: 32 KiB of RAM, an operating system
// ROM, sixteen sideways ROM slots, video, sound, keyboard and joysticks.
//
// Make a [Machine] with [New] and call [Machine.Run]. Input goes in through
// [Machine.SetKey], [Machine.SetAnalogue] and [Machine.SetFire]. Pictures and
// sound come out through [Machine.OnField] and [Machine.OnSound], and are made only
// while someone asks for them. [Machine.Save] and [Machine.Restore] copy the state.
//
// The machine is deterministic. The same ROMs, and the same calls at the same
// cycle counts, produce the same bytes on every host. It makes no difference how
// the time between those calls is divided among calls to Run, or whether anyone
// is watching or listening.
//
// # How it works
//
// The processor is package emu. Each chip is a package under internal that knows
// nothing of the machine, and this package wires them together.
//
// The chips are not clocked on every cycle. Each is brought up to date only when
// the processor accesses it, or on the cycle when it next has something to do,
// such as raise an interrupt. Between those times the processor runs alone, as native
// code where that is possible: see [Machine.UseNative].
//
// Start reading at machine.go, and then at memory.go, which has the memory map
// and the scheduling. slowbus.go connects the keyboard and the sound chip,
// video.go times the video hardware, and display.go draws its picture.
//
// # Limits
//
// No ROM is included here; package roms has a small operating system. There is no
// disc, tape or serial hardware: package media reads files on the host, and
// [Machine.Load] puts them in RAM. docs/accuracy.md lists all that is left out.
package bbc
