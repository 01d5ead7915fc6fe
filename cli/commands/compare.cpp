#include "golden/compare.hpp"

#include <fmt/core.h>

#include "cli/command.hpp"
#include "files/file_io.hpp"

namespace plumbline::detail {
namespace {

Exit run_compare(const Invocation& call) {
  const int tolerance = call.integer("--tolerance", 0, 65535).value_or(0);
  call.protect_inputs("--diff", {"A.png", "B.png"});
  const DecodedImage a = read_image(call.text("A.png"));
  const DecodedImage b = read_image(call.text("B.png"));
  for (const DecodedImage* image : {&a, &b}) {
    if (!image->warning.empty()) call.warn(image->warning);
  }
  const ImageComparison comparison = compare_images(a, b, tolerance);
  if (call.has("--diff")) {
    write_file(call.text("--diff"), encode_png(difference_image(a, b, tolerance), Stamp::None));
  }

  const bool tolerated = comparison.match() && comparison.worst;
  call.print(fmt::format("{}{}\n", tolerated ? "within the tolerance: " : "",
                         describe_difference(comparison, a, b)));
  if (comparison.worst) call.print(describe_worst(*comparison.worst, "A", "B") + '\n');
  Json json = Json::object({{"match", comparison.match()}});
  add_to_json(json, comparison, "a", "b");
  call.print_json(json.set("tolerated_pixels", comparison.tolerated_pixels)
                      .set("size_a", std::array{a.width, a.height})
                      .set("size_b", std::array{b.width, b.height}));
  return comparison.match() ? Exit::Success : Exit::Mismatch;
}

}  // namespace

Command compare_command() {
  return {.name = "compare",
          .summary = "Compare two images, exactly unless given a tolerance",
          .details = "Alpha counts. Levels run to 255, or to 65535 if either file has 16 bits.",
          .options = {argument("A.png", "an image"), argument("B.png", "another"),
                      option("--tolerance", "N", "let each channel differ by up to N levels"),
                      option("--diff", "OUT.png", "write a picture of where they differ")},
          .examples = {"compare before.png after.png",
                       "compare before.png after.png --tolerance 2 --diff diff.png"},
          .run = run_compare};
}

}  // namespace plumbline::detail
