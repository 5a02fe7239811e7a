package main

import (
	"fmt"
	"math/rand"
	"sync"
	"time"
)

type Box[T any] struct{ x T }
type A = int
type lower struct{}
type I interface {
	m()
	N()
}

func F[T any]() any { type L struct{ a T }; return L{} }
func main() {
	type Loc struct{}
	for _, v := range []any{struct{ Box[int] }{}, struct{ *Box[int] }{}, struct{ A }{}, struct{ int }{}, struct{ error }{}, struct{ lower }{}, struct{ any }{}, struct{ byte }{}, struct {
		time.Time
		*rand.Rand
	}{}, struct {
		_ int
		sync.Mutex
	}{},
		Box[struct{ Box[int] }]{}, Box[struct{ A }]{}, Box[struct{ int }]{}, Box[struct{ error }]{}, Box[struct{ lower }]{}, Box[struct {
			_ int
			a int "x"
		}]{}, Box[struct{ *rand.Rand }]{}, Box[interface {
			m()
			N()
		}]{}, Box[any]{}, Box[byte]{}, Box[error]{}, Box[func(a int)]{}, make(chan (<-chan int)), make(chan<- chan int),
	} {
		fmt.Printf("%T\n", v)
	}
}
