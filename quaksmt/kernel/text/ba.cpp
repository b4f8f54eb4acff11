// .ba: perhaps an initial state, then "letter,source->target" lines, then the accepting states.
#include "text/line.hpp"
#include "text/scan.hpp"

namespace quaksmt {
namespace {

using namespace line;

// '#' is also a popular letter, so it starts a comment only at the start of a word, and not in "#,".
Text uncommented(Text line) {
  for (size_t at = line.find('#', line.starts_with("#,")); at != Text::npos; at = line.find('#', at + 1))
    if (at == 0 || is_blank(line[at - 1])) return line.substr(0, at);
  return line;
}

bool is_bracketed(Text name) { return name.starts_with('[') && name.ends_with(']'); }

class Scanner {
 public:
  Listing scan(Text text) && {
    listing_.fault = read_lines(text, uncommented, [&](Text line, int number) {
      return arrow_in(line).empty() ? read_state(line, number) : read_transition(line);
    });
    if (!listing_.fault)
      finish();
    else if (!accepting_.empty())
      blame_first_accepting();
    return std::move(listing_);
  }

 private:
  struct Listed {
    int state, line;
  };

  std::optional<Flaw> read_state(Text name, int number) {
    const Listed listed{listing_.states.number(name), number};
    if (initial_ || !listing_.edges.empty())
      accepting_.push_back(listed);
    else
      initial_ = listed;
    return {};
  }

  std::optional<Flaw> read_transition(Text line) {
    if (!accepting_.empty()) return listing_.edges.empty() ? Flaw::kSecondInitial : Flaw::kEarlyState;
    // Tools name the only letter over no propositions with the empty string.
    const auto letter = line.starts_with(',') ? Halves{{}, trimmed(line.substr(1))} : split(line, ",");
    if (!letter) return Flaw::kShape;
    if (is_quoted(line, letter->left)) return Flaw::kSpreadsheet;
    Halves ends;
    if (const auto flaw = split_ends(letter->right, ends)) return flaw;
    listing_.edges.push_back({listing_.letters.number(letter->left), 0, listing_.states.number(ends.left),
                              listing_.states.number(ends.right)});
    return {};
  }

  Text name(int state) const { return listing_.states.all()[state]; }

  // A state in no transition is legal. But a title, a footer or a broken transition would read as one too.
  bool looks_like_a_state(Text text) const {
    if (is_bracketed(text)) return true;
    const bool others_bracketed = !listing_.edges.empty() && is_bracketed(name(listing_.edges[0].source));
    return !others_bracketed && text.find_first_of(" \t,;:\"") == Text::npos;
  }

  // A transition came after it, so it was no accepting state.
  void blame_first_accepting() {
    listing_.fault->line = accepting_[0].line;
    listing_.fault->text = name(accepting_[0].state);
  }

  void finish() {
    std::vector<char> used(listing_.states.size()), accepting(listing_.states.size(), accepting_.empty());
    for (const Edge& edge : listing_.edges) used[edge.source] = used[edge.target] = true;
    const auto check = [&](const Listed& listed) {
      if (!listing_.fault && !used[listed.state] && !looks_like_a_state(name(listed.state)))
        listing_.fault = Fault{Flaw::kStrayState, listed.line, name(listed.state)};
    };
    if (initial_) check(*initial_);
    for (const Listed& listed : accepting_) {
      check(listed);
      accepting[listed.state] = true;
    }
    for (Edge& edge : listing_.edges) edge.rank = accepting[edge.source];
  }

  Listing listing_;
  std::optional<Listed> initial_;
  std::vector<Listed> accepting_;
};

}  // namespace

Listing scan_ba(Text text) { return Scanner().scan(text); }

}  // namespace quaksmt
