#include "files/json.hpp"

#include <bit>
#include <catch2/catch.hpp>
#include <cmath>
#include <glm/vec3.hpp>
#include <limits>
#include <nlohmann/json.hpp>
#include <random>

using plumbline::detail::Json;

TEST_CASE("floats take their shortest form, and those not finite are words") {
  constexpr float kInfinity = std::numeric_limits<float>::infinity();
  CHECK(Json::array({0.1F, 1.0F, -0.0F, 0.1, std::nanf(""), kInfinity, -kInfinity}).text() ==
        R"([0.1,1,-0.0,0.1,"nan","inf","-inf"])");
}

TEST_CASE("floats survive a reader that parses doubles") {
  std::mt19937 random(1);
  // The shortest form of the first rounds to its neighbour by way of a double.
  std::vector<float> values = {7.038531e-26F, -0.0F, std::numeric_limits<float>::denorm_min(),
                               std::numeric_limits<float>::max()};
  while (values.size() < 5000) {
    const auto value = std::bit_cast<float>(static_cast<std::uint32_t>(random()));
    if (std::isfinite(value)) values.push_back(value);
  }
  const auto parsed = nlohmann::json::parse(Json(values).text()).get<std::vector<double>>();
  for (std::size_t i = 0; i < values.size(); ++i) {
    REQUIRE(std::bit_cast<std::uint32_t>(static_cast<float>(parsed.at(i))) ==
            std::bit_cast<std::uint32_t>(values[i]));
  }
}

TEST_CASE("any bytes make a valid JSON string") {
  std::string ascii;
  for (int c = 0; c < 128; ++c) ascii += static_cast<char>(c);
  CHECK(nlohmann::json::parse(Json(ascii + "光\xFF").text()).get<std::string>() == ascii + "光�");
}

TEST_CASE("indenting changes only white space") {
  const Json value = Json::object({{"a\"[", glm::vec3(1, 2, 3)},
                                   {"b", Json::array({"x,\\", Json::object(), Json::array()})},
                                   {"c", std::optional<int>()},
                                   {"d", true}});
  CHECK(value.indented() == R"({
  "a\"[": [1, 2, 3],
  "b": [
    "x,\\",
    {},
    []
  ],
  "c": null,
  "d": true
}
)");
}
