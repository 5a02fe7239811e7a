package forge

import (
	"fmt"
	"io"
	"reflect"
	"runtime"
	"unsafe"
)

// A compiled type of each kind of descriptor, to hold the mirror against.
type (
	probeInt    int
	probeSlice  []int
	probeArray  [2]int
	probeChan   chan int
	probeMap    map[int]int
	probeFunc   func()
	probeStruct struct{ A, B int }
)

func (probeInt) M()    {}
func (probeSlice) M()  {}
func (probeArray) M()  {}
func (probeChan) M()   {}
func (probeMap) M()    {}
func (probeFunc) M()   {}
func (probeStruct) M() {}

// Check fails if the running Go lays its types out otherwise than this package does.
func Check() error {
	fields := (*structType)(unsafe.Pointer(headerOf(reflect.TypeFor[probeStruct]()))).fields
	fits := len(fields) == 2 && fields[1].typ == headerOf(reflect.TypeFor[int]()) &&
		len((*interfaceType)(unsafe.Pointer(headerOf(reflect.TypeFor[io.ReadWriter]()))).methods) == 2
	for _, probe := range []interface{ M() }{probeInt(0), probeSlice{}, probeArray{}, probeChan(nil), probeMap{}, probeFunc(nil), probeStruct{}} {
		t := reflect.TypeOf(probe)
		h := headerOf(t)
		u := (*uncommon)(unsafe.Add(unsafe.Pointer(h), descriptorOf(t.Kind()).Size()))
		direct := t.Kind() == reflect.Chan || t.Kind() == reflect.Map || t.Kind() == reflect.Func
		fits = fits && h.flags&(flagUncommon|flagNamed) == flagUncommon|flagNamed &&
			(h.flags&flagDirectInterface != 0) == direct && u.methods == 1 && u.exported == 1
	}
	if !fits {
		return fmt.Errorf("scripts cannot run in a lorarelay built with %s, which lays out its types anew; build it with Go 1.26", runtime.Version())
	}
	return nil
}
