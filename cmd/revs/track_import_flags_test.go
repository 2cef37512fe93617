package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLengthAndScaleFlags(t *testing.T) {
	var length lengthFlag
	var scale scaleFlag
	for text, want := range map[string]float64{"5793": 5793, "800m": 800, "5.8 KM": 5800, "2.5mi": 4023.36} {
		require.NoError(t, length.Set(text))
		assert.InDelta(t, want, float64(length), 1e-6, text)
	}
	for text, want := range map[string]float64{"0.1": 0.1, "50%": 0.5, "1e-3": 0.001} {
		require.NoError(t, scale.Set(text))
		assert.InDelta(t, want, float64(scale), 1e-9, text)
	}
	for _, text := range []string{"", "0", "-2", "NaN", "inf", "1e999", "5,8", "3 furlongs", "km"} {
		require.Error(t, length.Set(text), text)
		require.Error(t, scale.Set(text), text)
	}
}
