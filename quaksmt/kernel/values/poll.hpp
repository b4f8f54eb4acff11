// How a long call is interrupted.
#pragma once

namespace quaksmt {

// Called often, so it must be cheap. It throws to end the work.
using Poll = void (*)();

}  // namespace quaksmt
