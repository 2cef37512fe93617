// Package axis chooses the spacing of the marks on a chart's axis, a grid or a scale bar.
package axis

import "math"

// StepBelow returns the greatest of 1, 2, 5, 10, 20 and so on that is at most limit. The series also goes
// down, through 0.5 and 0.2. The limit must be positive.
func StepBelow(limit float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(limit)))
	for _, step := range []float64{5, 2} {
		if step*decade <= limit {
			return step * decade
		}
	}
	return decade
}
