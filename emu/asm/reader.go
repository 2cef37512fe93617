package asm

// reader evaluates the tokens of one statement from left to right. After an
// error it carries on with the value zero, so that the pass keeps its addresses
// roughly right for the next pass.
type reader struct {
	*pass
	tokens []token // those not yet read
}

// atEnd reports whether the whole statement has been read.
func (r *reader) atEnd() bool { return len(r.tokens) == 0 }

// peek returns the next token without reading it. After the last, it returns a tokenEnd.
// It fails on text that could not be split into tokens.
func (r *reader) peek() token {
	if len(r.tokens) == 0 {
		return token{}
	}
	t := r.tokens[0]
	if t.kind == tokenFault {
		r.fail(t.text)
	}
	return t
}

func (r *reader) next() token {
	t := r.peek()
	if t.kind != tokenEnd {
		r.tokens = r.tokens[1:]
	}
	return t
}

// accept reads the next token if it is the given mark or keyword, and reports whether it was.
func (r *reader) accept(word string) bool {
	if r.peek().word != word {
		return false
	}
	r.next()
	return true
}

// expect reads the given mark or keyword, and fails if it is not next.
func (r *reader) expect(word string) {
	if !r.accept(word) {
		r.fail("expected " + word + " but found " + r.peek().String())
	}
}

// list calls item to read each of one or more items that are separated by commas.
func (r *reader) list(item func()) {
	item()
	for r.accept(",") {
		item()
	}
}

// text reads a token of the given kind and returns its text. what describes the token for an error.
func (r *reader) text(kind tokenKind, what string) string {
	t := r.next()
	if t.kind != kind {
		r.fail("expected " + what + " but found " + t.String())
	}
	return t.text
}

func (r *reader) name() string { return r.text(tokenName, "a name") }

// end fails unless the whole statement has been read.
func (r *reader) end() {
	if !r.atEnd() {
		r.fail("unexpected " + r.peek().String())
	}
}
