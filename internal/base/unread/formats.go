package unread

import (
	"bytes"
	"regexp"
	"sync"
)

// The advice that several formats share.
const (
	exportLog    = "export it as GPX or CSV"
	exportMap    = "export the circuit as GeoJSON in WGS 84, with QGIS or ogr2ogr"
	exportSheet  = "save the sheet as CSV"
	exportSVG    = "save it as SVG, with Inkscape or the program that made it"
	tracePicture = "trace the circuit as one closed path in Inkscape, and save that as SVG"
	exportLine   = "log a lap in the game, and export its positions as CSV"
)

// formats lists the formats. If two match a file, the first is taken.
var formats = []*Format{
	// Logs
	{Kind: "a Garmin FIT activity", Advice: exportLog, signature: has(8, ".FIT"), extensions: ".fit"},
	{
		Kind: "a Garmin TCX activity", Advice: exportLog,
		signature: matches(`(?s)^\s*(<[?!].*>\s*)?<TrainingCenterDatabase[\s>]`), extensions: ".tcx",
	},
	{
		Kind: "an AiM log", Advice: "export it from Race Studio as CSV, with its GPS channels",
		signature: has(0, "<hCNF"), extensions: ".xrk .xrz .drk",
	},
	{Kind: "a MoTeC log", Advice: "export it from i2 as CSV, with its GPS channels", extensions: ".ld .ldx"},
	{
		Kind: "a RaceChrono session", Advice: "export it from RaceChrono as CSV, VBO or GPX",
		extensions: ".rcz",
	},
	{
		Kind: "an iRacing telemetry file", Advice: "convert it to CSV, with its Lat, Lon and Alt channels",
		extensions: ".ibt",
	},
	{Kind: "a Harry's LapTimer file", Advice: exportLog, extensions: ".hlptr .hlptrl .hlptrz"},
	{Kind: "a u-blox log", Advice: "convert it to NMEA or GPX, with GPSBabel or u-center", extensions: ".ubx"},

	// Maps
	{
		Kind: "an OpenStreetMap PBF file", Advice: `cut out the circuit as .osm, with "osmium extract"`,
		signature: has(4, "\x0A\x09OSMHeader"), extensions: ".pbf .o5m",
	},
	{
		Kind: "part of a shapefile", Advice: exportMap,
		signature: has(0, "\x00\x00\x27\x0A\x00\x00\x00\x00"), extensions: ".shp .shx .dbf .prj",
	},
	{Kind: "a GeoPackage", Advice: exportMap, signature: has(68, "GPKG"), extensions: ".gpkg"},
	{Kind: "an SQLite database", Advice: "export the circuit as CSV or GeoJSON", signature: has(0, "SQLite format 3")},
	{
		Kind: "a TopoJSON map", Advice: "convert it to GeoJSON, with mapshaper or topo2geo",
		signature: matches(`^\s*\{[^{]*"type"\s*:\s*"Topology"`), extensions: ".topojson",
	},
	{Kind: "a FlatGeobuf map", Advice: exportMap, signature: has(0, "fgb\x03fgb"), extensions: ".fgb"},
	{Kind: "a GML map", Advice: exportMap, extensions: ".gml"},
	{Kind: "an OpenDRIVE road network", Advice: "export the road's centre line as CSV", extensions: ".xodr"},

	// Tables
	{Kind: "an Excel workbook", Advice: exportSheet, member: "xl/workbook.*", extensions: ".xlsx .xls"},
	{
		Kind: "an OpenDocument spreadsheet", Advice: exportSheet,
		signature: has(30, "mimetypeapplication/vnd.oasis.opendocument.spreadsheet"), extensions: ".ods",
	},
	{Kind: "a Numbers spreadsheet", Advice: exportSheet, member: "Index/Document.iwa", extensions: ".numbers"},
	{Kind: "a Parquet table", Advice: "export it as CSV", signature: has(0, "PAR1\x15"), extensions: ".parquet"},

	// Drawings
	{
		Kind: "a DXF drawing", Advice: exportSVG, extensions: ".dxf",
		signature: matches(`^(\s*999\r?\n.*\n)*\s*0\r?\nSECTION\s|^AutoCAD Binary DXF`),
	},
	{Kind: "an AutoCAD DWG drawing", Advice: exportSVG, signature: matches(`^AC10\d\d\x00`), extensions: ".dwg"},
	{Kind: "a PDF document or an Illustrator drawing", Advice: exportSVG, signature: has(0, "%PDF-")},
	{
		Kind: "a PostScript, EPS or Illustrator drawing", Advice: exportSVG,
		signature: has(0, "%!PS", "\xC5\xD0\xD3\xC6"), extensions: ".eps .ps",
	},
	{Kind: "a drawing in its editor's own format", Advice: exportSVG, extensions: ".cdr .afdesign .fig .sketch .emf"},

	// Pictures and videos
	{Kind: "a PNG picture", Advice: tracePicture, signature: has(0, "\x89PNG\r\n\x1A\n")},
	{Kind: "a JPEG picture", Advice: tracePicture, signature: has(0, "\xFF\xD8\xFF")},
	{Kind: "a GIF picture", Advice: tracePicture, signature: has(0, "GIF87a", "GIF89a")},
	{Kind: "a WebP picture", Advice: tracePicture, signature: has(8, "WEBPVP8")},
	{Kind: "a TIFF picture", Advice: tracePicture, signature: has(0, "II*\x00\x08\x00"), extensions: ".tif .tiff"},
	{Kind: "a BMP picture", Advice: tracePicture, extensions: ".bmp"},
	{Kind: "a HEIF picture", Advice: tracePicture, signature: has(4, "ftypheic", "ftypmif1", "ftypavif")},
	{
		Kind: "a video", Advice: "if a GoPro or a dashboard camera made it, extract its GPS track as GPX",
		signature: matches(`^\x00\x00\x00(?s:.)ftyp`), extensions: ".mp4 .mov .lrv .360",
	},

	// Games. Illustrator's .ai files are known by their content, so the others are Assetto Corsa's.
	{Kind: "an Assetto Corsa model", Advice: exportLine, signature: has(0, "sc6969"), extensions: ".kn5"},
	{Kind: "an Assetto Corsa racing line", Advice: "export its points as CSV", extensions: ".ai"},
	{
		Kind: "part of an rFactor or Automobilista track", Advice: exportLine,
		signature: has(0, "GMOTOR_MAS"), extensions: ".aiw .mas .gmt .rfcmp",
	},
	{Kind: "a Trackmania map", Advice: exportLine, signature: has(0, "GBX\x06\x00"), extensions: ".gbx"},
	{Kind: "a Live for Speed path", Advice: exportLine, signature: has(0, "LFSPTH"), extensions: ".pth"},
	{Kind: "a 3D model", Advice: "export the road's centre line as CSV or SVG", extensions: ".fbx .blend .glb"},
}

// has returns a signature that is any of some texts at an offset.
func has(offset int, texts ...string) func([]byte) bool {
	return func(start []byte) bool {
		for _, text := range texts {
			if len(start) > offset && bytes.HasPrefix(start[offset:], []byte(text)) {
				return true
			}
		}
		return false
	}
}

// matches returns a signature that is a regular expression, which is compiled when it is first needed.
func matches(pattern string) func([]byte) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(start []byte) bool { return compiled().Match(start) }
}
