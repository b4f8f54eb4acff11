// The tunable numbers of the kernel's solver and of IC3. None bears on what is true, only on how soon it is
// found.
#pragma once

namespace quaksmt::tuning {

// ---- clauses for gates ----

// More cuts find a smaller cover, in time that grows with their square.
constexpr int kCutsPerGate = 4;
// What a variable costs. More makes fewer tables, with longer clauses.
constexpr float kClausesPerVariable = 1;

// ---- the solver ----

// Nearer to 1, old conflicts steer the decisions for longer.
constexpr double kVariableDecay = 0.95;
// The conflicts in one unit of Luby's sequence of restarts.
constexpr int kRestartInterval = 100;
// A query with more restarts is hard enough to pay for an exact order of decisions.
constexpr int kRestartsWithBuckets = 3;
// More learnt clauses save conflicts, and slow down the propagation of every query.
constexpr int kLeastLearntClauses = 1000;
// How far back the reasons of a literal are followed to drop it from a learnt clause.
constexpr int kMinimisationDepth = 20;

// ---- IC3 ----

// Nearer to 1, old lemmas decide for longer which literals are tried first.
constexpr double kLiteralDecay = 0.99;
// Each further round of lifting costs a query, and may give a smaller cube.
constexpr int kLiftingRounds = 2;
// An obligation that failed to be blocked so often has CTGs blocked for its predecessors' lemmas...
constexpr double kFailuresForCtgs = 10;
// ...and from so many on, the predecessors of those CTGs too. Both buy stronger lemmas with more queries.
constexpr double kFailuresForChains = 40;
// What remains of that count when an obligation moves on by a frame.
constexpr double kFailureDecay = 0.6;
// The CTGs that are blocked for one literal, where that number is fixed.
constexpr int kCtgsPerLiteral = 3;
// A frame's solver is built anew, and forgets what it learnt, once it has so many needless lemmas.
constexpr int kStaleLemmas = 300;

// ---- the ranking of waits ----

// After so many lemmas the solver is built anew. It forgets what it learnt, and the cubes that slow it down.
constexpr int kRanksPerSolver = 100;
// With more weights it gives up, since each query is asked once for every weight.
constexpr int kMostWeights = 8;
// After more steps of weight 0 in a row it gives up. More follows longer chains, and wastes time on cycles.
constexpr int kMostWeightlessSteps = 100;

// ---- rlive ----

// So many states at the top of the stack keep their frames, which takes memory and saves finding them again.
constexpr int kSearchesKept = 16;

}  // namespace quaksmt::tuning
