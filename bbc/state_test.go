package bbc

import (
	"reflect"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/base/wire"
)

// A field that is added to a chip must be added to what is stored.
func TestEveryFieldIsStored(t *testing.T) {
	state := new(State)
	stored := func() string {
		var c wire.Coder
		state.code(&c)
		return string(c.Data())
	}
	blank, fields := stored(), 0
	var visit func(path string, v reflect.Value)
	visit = func(path string, v reflect.Value) {
		switch v.Kind() {
		case reflect.Struct:
			for i := range v.NumField() {
				visit(path+"."+v.Type().Field(i).Name, v.Field(i))
			}
		case reflect.Array:
			visit(path+"[first]", v.Index(0))
			visit(path+"[last]", v.Index(v.Len()-1))
		default:
			low := (*byte)(unsafe.Pointer(v.UnsafeAddr()))
			fields++
			*low = 1
			assert.True(t, stored() != blank, "%s is not stored", path)
			*low = 0
		}
	}
	visit("state", reflect.ValueOf(state).Elem())
	assert.Greater(t, fields, 100)
}
