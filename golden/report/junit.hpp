#pragma once

#include <string>

#include "golden/report/outcome.hpp"

namespace plumbline::detail {

/// JUnit XML, with one test case for each scene. It uses none of the pictures.
std::string junit_xml(const Outcomes& outcomes);

}  // namespace plumbline::detail
