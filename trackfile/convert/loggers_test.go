package convert_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// fix is a position on the stadium, which is put south and west of the meridians so that lost signs show.
type fix struct {
	number                    int
	seconds, lat, lon, metres float64
}

func (f fix) feet() float64 { return f.metres / 0.3048 }

// clock returns the time of day as hours, minutes and seconds with something between them.
func (f fix) clock(between string) string {
	whole := int(f.seconds)
	return fmt.Sprintf("%02d%s%02d%[2]s%05.2[4]f", 10+whole/3600, between, whole/60%60, math.Mod(f.seconds, 60))
}

// logger is the layout in which a logger or a lap timer writes its files.
type logger struct {
	head, tail string
	row        func(f fix) string
}

// write returns a log at 25 Hz of some laps of the stadium, which each take a minute.
func (l logger) write(laps float64) []byte {
	const rate, perLap, jitter = 25, 1500, 0.3
	random := rand.New(rand.NewPCG(5, 6))
	text := bytes.NewBufferString(l.head)
	for i := range int(laps * perLap) {
		east, north, up := stadium(float64(i) / perLap)
		text.WriteString(l.row(fix{
			number:  i,
			seconds: float64(i) / rate,
			lat:     latitude(north+jitter*random.NormFloat64()) - 120,
			lon:     longitude(east+jitter*random.NormFloat64()) - 20,
			metres:  150 + up + jitter*random.NormFloat64(),
		}))
	}
	text.WriteString(l.tail)
	return text.Bytes()
}

// sentence returns an NMEA sentence with its checksum.
func sentence(format string, args ...any) string {
	body := fmt.Sprintf(format, args...)
	var sum byte
	for i := range len(body) {
		sum ^= body[i]
	}
	return fmt.Sprintf("$%s*%02X\r\n", body, sum)
}

func nmeaFix(f fix) string {
	minutes := func(degrees float64) float64 { return math.Floor(degrees)*100 + math.Mod(degrees, 1)*60 }
	position := fmt.Sprintf("%011.6f,S,%012.6f,W", minutes(-f.lat), minutes(-f.lon))
	return sentence("GNRMC,%s,A,%s,59.24,12.50,211226,,,A,V", f.clock(""), position) +
		sentence("GNVTG,12.50,T,,M,59.24,N,109.71,K,A") +
		sentence("GNGGA,%s,%s,1,12,0.71,%.1f,M,47.0,M,,", f.clock(""), position, f.metres) +
		sentence("GNGSA,A,3,02,05,07,09,13,15,18,20,30,,,,1.29,0.71,1.08,1")
}

// loggers has the layouts of the common loggers and lap timers.
var loggers = map[string]logger{
	"GPX": {
		head: `<?xml version="1.1"?><!--` + strings.Repeat(" a > b ", 1000) + `-->` +
			`<gpx xmlns:x="urn:x"><trk><extensions><x:trk><x:name>No</x:name><x:wpt/></x:trk></extensions><trkseg>`,
		tail: "</trkseg></trk></gpx>\n",
		row: func(f fix) string {
			return fmt.Sprintf(`      <trkpt lat="%.8f" lon='%.8f'>
        <ele>%.2f</ele>
        <time>2026-12-21T%sZ</time>
        <sat>12</sat>
        <hdop>0.7</hdop>
        <extensions>
          <x:TrackPointExtension>
            <x:speed>30.48</x:speed>
            <x:course>12.50</x:course>
            <x:ele>9</x:ele>
          </x:TrackPointExtension>
        </extensions>
      </trkpt>
`, f.lat, f.lon, f.metres, f.clock(":"))
		},
	},
	"NMEA": {head: "\xB5b\x01\x07\x00\x00" + sentence("GNGGA,,,,,,0,00,99.99,,,,,,"), row: nmeaFix},
	"VBO": {
		head: "File created on 21/12/2026 @ 10:00:00\r\n\r\n[header]\r\nsatellites\r\ntime\r\nlatitude\r\n" +
			"longitude\r\nvelocity kmh\r\nheading\r\nheight\r\n\r\n[channel units]\r\n\xB0C\r\n\r\n" +
			"[column names]\r\nsats time lat long velocity heading height" + strings.Repeat(" can", 16) +
			"\r\n\r\n[data]\r\n",
		row: func(f fix) string {
			return fmt.Sprintf("140 %s %+014.8f %+015.8f 109.710 012.50 %+09.2f%s \r\n",
				f.clock(""), f.lat*60, -f.lon*60, f.metres, strings.Repeat(" +1.234560E+02", 16))
		},
	},
	"RaceChrono": {
		head: "This file is created using RaceChrono Pro\nFormat,3\nSession title,\"Stadium\"\nNote,\n\n" +
			"timestamp,lap_number,altitude,altitude_precision,latitude,longitude" + strings.Repeat(",speed", 20) +
			"\nunix time,,m,DOP,deg,deg" + strings.Repeat(",m/s", 20) +
			"\n,," + strings.Repeat("100: gps,", 23) + "calc\n",
		row: func(f fix) string {
			return fmt.Sprintf("%.2f,,%.2f,2.0,%.7f,%.7f%s\n",
				1.8e9+f.seconds, f.metres, f.lat, f.lon, strings.Repeat(",30.48123", 20))
		},
	},
	"RaceBox": {
		head: "Format,RaceBox CSV\nTrack,Stadium\nLaps,2\nLap 1, 60.000, sectors, 30.000, 30.000\n\n" +
			"Record,Time,Latitude,Longitude,Altitude,KPH,X,Y,Z,Lap,GyroX,GyroY,GyroZ\n",
		row: func(f fix) string {
			return fmt.Sprintf("%d,2026-12-21T%sZ,%.7f,%.7f,%.1f,109.71,%.3f,%.3f,1.002,1,0.5,0.1,-3.2\n",
				f.number, f.clock(":"), f.lat, f.lon, f.metres, math.Sin(f.seconds), math.Cos(f.seconds))
		},
	},
	"Harry's LapTimer": {
		head: "Harry's GPS LapTimer\nINDEX,LAPINDEX,DATE,TIME,TIME_LAP,LATITUDE,LONGITUDE,SPEED_KPH,HEIGHT_M," +
			"HEIGHT_FT,GPSFIX[NOFIX/2D/3D/UNKNOWN],LATERALG,LINEALG\n",
		row: func(f fix) string {
			return fmt.Sprintf("%d,381,21-DEC-26,%s,%f,%f,%f,109.710000,%f,%f,2,0.10,-0.20\n",
				f.number, f.clock(":"), f.seconds, f.lat, f.lon, f.metres, f.feet())
		},
	},
	"TrackAddict": {
		head: "# RaceRender Data: TrackAddict\n# End Point: -60.000000, -10.001792  @ -1.00 deg\n" +
			`"Time","Lap","GPS_Update","Latitude","Longitude","Altitude (ft)","Speed (MPH)","Accel X","Accel Y"` + "\n",
		tail: "# Lap 0: 00:01:00.000\n# Session End\n",
		row: func(f fix) string {
			return fmt.Sprintf("%.3f,0,1,%.7f,%.7f,%.0f,68.2,0.10,-0.20\n", f.seconds, f.lat, f.lon, f.feet())
		},
	},
	"AiM": {
		head: `"Format","AiM CSV File"` + "\r\n" + `"Beacon Markers","60.000","120.000"` + "\r\n\r\n" +
			`"Time","GPS LatAcc","GPS LonAcc","GPS Altitude","GPS Latitude","GPS Longitude"` +
			strings.Repeat(`,"RPM"`, 34) + "\r\n" + `"s","g","g","ft","deg","deg"` + strings.Repeat(`,"rpm"`, 34) +
			"\r\n\r\n",
		row: func(f fix) string {
			return fmt.Sprintf(`"%.3f","0.10","-0.20","%.4f","%.8f","%.8f"%s`+"\r\n",
				f.seconds, f.feet(), f.lat, f.lon, strings.Repeat(`,"123.4567"`, 34))
		},
	},
	"MoTeC": {
		head: strings.Repeat(`"Sample Rate";"25,000";"Hz";;"End Time";"120,000";"s"`+"\n", 70) + "\n\n" +
			`"Time";"G Force Lat";"G Force Long";"GPS Latitude";"GPS Longitude";"GPS Altitude"` + "\n" +
			`"s";"G";"G";"deg";"deg";"m"` + "\n\n\n",
		row: func(f fix) string {
			row := fmt.Sprintf(`"%.3f";"0.1";"0.2";"%.7f";"%.7f";"%.1f"`+"\n", f.seconds, f.lat, f.lon, f.metres)
			return strings.ReplaceAll(row, ".", ",")
		},
	},
	"Qstarz": {
		head: "INDEX,LATITUDE,N/S,LONGITUDE,E/W,HEIGHT\n",
		row: func(f fix) string {
			return fmt.Sprintf("%d,%.7f,S,%.7f,W,%.2f\n", f.number, -f.lat, -f.lon, f.metres)
		},
	},
}
