package layout

// frame is a construct whose further lines are indented: what stands in brackets, or a quantifier, sum or let.
type frame struct {
	first   *word // its opening bracket or its keyword; nil for the file
	base    int   // the level of the line on which it starts, and of its closing bracket
	pastBar bool  // the binder's "|" has been read
}

// holdsItems tells whether the frame is a sequence of paragraphs, formulas or fields. A line that continues one of
// those is indented further, to tell it from the next.
func (f *frame) holdsItems() bool { return f.first == nil || f.first.is("{") && !f.first.comprehension }

// hasBody tells whether a brace that comes next is the body of a paragraph or a binder.
func (f *frame) hasBody() bool { return f.first == nil || f.first.binderEnd > 0 && !f.pastBar }

// indenter follows the frames through the text.
type indenter struct {
	frames []*frame
	level  int // of the current line, or of the outermost frame that has ended on it
}

// indentLines gives a level to each word that starts a line.
func indentLines(words []*word) {
	in := &indenter{frames: []*frame{{base: -1}}}
	firstComment := 0 // of those that wait for the next token, with which they are aligned
	for i, w := range words {
		if w.isComment() {
			continue
		}

		w.indent = in.levelOf(w)
		startsLine := w.breaks > 0
		for _, comment := range words[firstComment:i] {
			comment.indent = w.indent
			if w.closes() {
				comment.indent++
			}
			startsLine = startsLine || comment.breaks > 0
		}
		firstComment = i + 1

		if startsLine {
			in.level = w.indent
		}
		in.pass(w)
	}
}

func (in *indenter) top() *frame { return in.frames[len(in.frames)-1] }

// levelOf gives the level of a line that starts with w.
func (in *indenter) levelOf(w *word) int {
	f := in.top()
	switch {
	case w.closes():
		return f.base
	case w.previous == nil:
		return 0
	case w.is("{") && w.multiline && f.hasBody():
		return max(f.base, 0)
	case w.startsItem() || !f.holdsItems():
		return f.base + 1
	case w.previous.is("}") && w.previous.multiline:
		return in.level // as in "or" between two blocks
	}
	return f.base + 2
}

// pass opens and closes the frames that start or end at w.
func (in *indenter) pass(w *word) {
	switch f := in.top(); {
	case w.is("{") && f.hasBody() && w.multiline:
		in.frames = append(in.frames, &frame{first: w, base: max(f.base, 0)})
	case w.opens(), w.binderEnd > 0:
		in.frames = append(in.frames, &frame{first: w, base: in.level})
	case w.closes():
		in.leave()
	case w.is("|"):
		f.pastBar = true
	}

	for in.top().first != nil && in.top().first.binderEnd == w.Span.End {
		in.leave()
	}
}

func (in *indenter) leave() {
	in.level = min(in.level, in.top().base)
	in.frames = in.frames[:len(in.frames)-1]
}
