package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Go leaves open whether f(x, g()) reads x before or after it calls g. Package ssa
// goes from left to right, but the compiler makes a statement's calls first and reads
// variables as late as it can. So reads and arithmetic wait here until something needs them.

// hints is what the order takes from the syntax.
type hints struct {
	scriptFiles []*token.File
	// declared has the place of each variable's name.
	declared map[token.Pos]bool
	// settled has the expressions that are evaluated before whatever follows them.
	settled map[ast.Expr]bool
}

func newHints(s Script) hints {
	h := hints{declared: map[token.Pos]bool{}, settled: map[ast.Expr]bool{}}
	for name := range s.Main.Info.Defs {
		h.declared[name.Pos()] = true
	}
	for _, file := range s.Main.Files {
		h.scriptFiles = append(h.scriptFiles, s.Files.File(file.Pos()))
		for node := range ast.Preorder(file) {
			switch n := node.(type) {
			case *ast.SwitchStmt:
				h.settled[ast.Unparen(n.Tag)] = true
			case *ast.CommClause:
				h.settleOperands(n.Comm)
			case *ast.RangeStmt:
				skipUnreadArray(n, s.Main.Info)
			}
		}
	}
	return h
}

func (h hints) settleOperands(communication ast.Stmt) {
	var receive ast.Expr
	switch c := communication.(type) {
	case *ast.SendStmt:
		h.settled[ast.Unparen(c.Chan)], h.settled[ast.Unparen(c.Value)] = true, true
	case *ast.ExprStmt:
		receive = c.X
	case *ast.AssignStmt:
		receive = c.Rhs[0]
	}
	if arrow, ok := ast.Unparen(receive).(*ast.UnaryExpr); ok {
		h.settled[ast.Unparen(arrow.X)] = true
	}
}

// skipUnreadArray has a loop that takes only an array's indices range over its length.
// Go does not evaluate such an array, but package ssa would.
func skipUnreadArray(loop *ast.RangeStmt, info *types.Info) {
	array, ok := info.TypeOf(loop.X).Underlying().(*types.Array)
	if !ok || loop.Value != nil {
		return
	}
	for node := range ast.Preorder(loop.X) {
		call, isCall := node.(*ast.CallExpr)
		unary, isUnary := node.(*ast.UnaryExpr)
		if isCall && !info.Types[call.Fun].IsType() || isUnary && unary.Op == token.ARROW {
			return
		}
	}
	loop.X = &ast.BasicLit{ValuePos: loop.X.Pos(), Kind: token.INT}
	info.Types[loop.X], _ = types.Eval(token.NewFileSet(), nil, token.NoPos, fmt.Sprintf("int(%d)", array.Len())) // always valid
}

// origin is the construct for which package ssa made up a variable, or "".
func (h hints) origin(a *ssa.Alloc) string {
	if a == nil || h.declared[a.Pos()] {
		return ""
	}
	return a.Comment
}

// literalOf returns the composite literal that an address lies in, or nil.
func (h hints) literalOf(address ssa.Value) *ssa.Alloc {
	switch a := address.(type) {
	case *ssa.FieldAddr:
		return h.literalOf(a.X)
	case *ssa.IndexAddr:
		return h.literalOf(a.X)
	case *ssa.Alloc:
		if origin := h.origin(a); origin == "complit" || origin == "slicelit" {
			return a
		}
	}
	return nil
}

type timing int

const (
	whenNeeded timing = iota
	// inTurn is after the earlier ones of its kind, and after no more than it needs.
	inTurn
	afterAll
)

func (l *listing) timing(instruction ssa.Instruction, h hints) timing {
	if v, ok := instruction.(ssa.Value); ok && len(l.users[v]) == 0 {
		return inTurn
	}
	waitIf := map[bool]timing{true: whenNeeded, false: inTurn}
	switch in := instruction.(type) {
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.Field, *ssa.IndexAddr, *ssa.Index, *ssa.Lookup,
		*ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface, *ssa.MakeClosure, *ssa.SliceToArrayPointer:
		return whenNeeded
	case *ssa.UnOp:
		return waitIf[in.Op != token.ARROW]
	case *ssa.Convert:
		_, toSlice := in.Type().Underlying().(*types.Slice)
		return waitIf[!toSlice]
	case *ssa.Slice:
		return waitIf[l.spread[in] || h.literalOf(in.X) != nil]
	case *ssa.Store:
		if h.literalOf(in.Addr) != nil {
			return whenNeeded
		}
		if a, _ := in.Addr.(*ssa.Alloc); h.origin(a) == "new" {
			return inTurn
		}
	case *ssa.MapUpdate:
		if _, literal := in.Map.(*ssa.MakeMap); literal {
			return inTurn
		}
	case ssa.Value:
		return inTurn
	}
	return afterAll
}

func (l *listing) order(h hints) {
	carried := map[*ssa.BasicBlock][]ssa.Instruction{}
	for _, b := range l.blocks {
		waiting := carried[b]
		run := func(instructions ...ssa.Instruction) {
			for _, instruction := range instructions {
				l.instructions[b], l.blockOf[instruction] = append(l.instructions[b], instruction), b
			}
		}
		for i, instruction := range b.Instrs {
			if note, ok := instruction.(*ssa.DebugRef); ok || l.absorbed[instruction] {
				if ok && h.settled[note.Expr] {
					run(waiting...)
					waiting = nil
				}
				continue
			}
			when := l.timing(instruction, h)
			// An && or || is like a call: what waits before it waits until it is done.
			done := slices.IndexFunc(b.Dominees(), func(d *ssa.BasicBlock) bool { return d.Comment == "binop.done" })
			if i == len(b.Instrs)-1 && done >= 0 {
				when = inTurn
			}
			switch when {
			case whenNeeded:
				waiting = append(waiting, instruction)
			case inTurn:
				var needed []ssa.Instruction
				needed, waiting = l.splitNeeded(instruction, waiting, h)
				run(append(needed, instruction)...)
			case afterAll:
				run(append(waiting, instruction)...)
				waiting = nil
			}
			if i == len(b.Instrs)-1 && done >= 0 {
				carried[b.Dominees()[done]] = waiting
			}
		}
	}
}

// splitNeeded parts the waiting instructions into those that one needs, and the rest.
func (l *listing) splitNeeded(by ssa.Instruction, waiting []ssa.Instruction, h hints) (needed, rest []ssa.Instruction) {
	wanted := map[ssa.Value]bool{}
	want := func(instruction ssa.Instruction) {
		for _, operand := range l.operands[instruction] {
			wanted[operand] = true
		}
	}
	want(by)
	for _, instruction := range slices.Backward(waiting) {
		v, _ := instruction.(ssa.Value)
		if store, ok := instruction.(*ssa.Store); ok {
			v = h.literalOf(store.Addr)
		}
		if wanted[v] {
			want(instruction)
			needed = append(needed, instruction)
		} else {
			rest = append(rest, instruction)
		}
	}
	slices.Reverse(needed)
	slices.Reverse(rest)
	return needed, rest
}
