#include "gpu/guarded.hpp"

#include <fmt/format.h>

#include <cstring>
#include <deque>
#include <plumbline/error.hpp>

#include "gpu/process.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail::ports {
namespace {

/// The first byte of a message.
enum class MessageKind : char { Step, Value, Failure, Done };

/// The child's side. The parent takes the values in the order in which they were put.
class Replies {
 public:
  explicit Replies(const SendMessage& send) : send_(send) {}

  void tell(MessageKind kind, std::string_view text = {}) const {
    send_(std::string(1, static_cast<char>(kind)).append(text));
  }
  /// What the child is about to do, as in "while drawing".
  void begin(std::string_view step) const { tell(MessageKind::Step, step); }

  void put(std::string_view text) const { tell(MessageKind::Value, text); }
  void put_count(std::size_t count) const { put(std::to_string(count)); }
  template <class Item>
  void put_items(std::span<const Item> items) const {
    put({reinterpret_cast<const char*>(items.data()), items.size_bytes()});
  }
  void put_device(const DeviceInfo& device) const {
    for (const std::string& text : {device.name, device.kind, device.vulkan_version}) put(text);
    put_count(device.subpixel_bits);
  }

 private:
  const SendMessage& send_;
};

/// Runs the child to its end, and holds its values.
class Answers {
 public:
  Answers(const std::function<void(const Replies&)>& work, double seconds) {
    std::string step = "starting";
    std::optional<std::string> failure;
    bool done = false;
    const auto receive = [&](std::string_view message) {
      const std::string_view text = message.substr(1);
      switch (static_cast<MessageKind>(message[0])) {
        case MessageKind::Step: step = text; break;
        case MessageKind::Value: values_.emplace_back(text); break;
        case MessageKind::Failure: failure = text; break;
        case MessageKind::Done: done = true; break;
      }
    };
    const ChildEnding ending = run_in_child(
        [&](const SendMessage& send) { reply(work, Replies(send)); }, receive, seconds);
    if (failure) throw Error(*failure);
    if (done) return;
    if (ending.timed_out) {
      throw Error(fmt::format(
          "timed out after {} s while {}: does a loop never end? --timeout sets the time limit",
          seconds, step));
    }
    throw Error(fmt::format("the shader compiler or the Vulkan driver crashed{} while {}",
                            ending.cause.empty() ? "" : " (" + ending.cause + ")", step));
  }

  std::string take() {
    std::string value = std::move(values_.at(0));
    values_.pop_front();
    return value;
  }
  std::size_t take_count() { return std::stoul(take()); }
  template <class Item>
  std::vector<Item> take_items() {
    const std::string bytes = take();
    std::vector<Item> items(bytes.size() / sizeof(Item));
    if (!items.empty()) std::memcpy(items.data(), bytes.data(), bytes.size());
    return items;
  }
  DeviceInfo take_device() { return {take(), take(), take(), static_cast<int>(take_count())}; }

 private:
  static void reply(const std::function<void(const Replies&)>& work, const Replies& replies) {
    try {
      work(replies);
    } catch (const std::bad_alloc&) {
      replies.tell(MessageKind::Failure, "out of memory");
    } catch (const std::exception& problem) {
      replies.tell(MessageKind::Failure, problem.what());
    }
  }

  std::deque<std::string> values_;
};

void run_scene_in_child(const Scene& scene, const std::vector<Port>& ports, std::string_view device,
                        const Replies& replies) {
  replies.begin("opening the device");
  Gpu gpu(device);
  const std::string& name = gpu.info().name;
  replies.put_device(gpu.info());

  replies.begin("compiling the shaders, and drawing any textures that they read, on " + name);
  const auto prepared = gpu.prepare(scene, ports);
  replies.put_count(prepared->warnings().size());
  for (const std::string& warning : prepared->warnings()) replies.put(warning);

  replies.begin("drawing on " + name);
  const Image image = prepared->image();
  replies.put_items(image.pixels());

  replies.put_count(gpu.reads_vertices() ? 1 : 0);
  for (std::size_t i = 0; gpu.reads_vertices() && i < scene.draws.size(); ++i) {
    replies.begin(
        fmt::format("running the vertex shader of draw '{}' on {}", draw_name(scene, i), name));
    const PortVertices vertices = prepared->vertices(i);
    replies.put(std::string(vertices.provided.begin(), vertices.provided.end()));
    replies.put_items<float>(vertices.numbers);
  }
  replies.tell(MessageKind::Done);  // the answers stand, whatever closing the device does
}

}  // namespace

DeviceRun run_guarded(const Scene& scene, const std::vector<Port>& ports, std::string_view device,
                      double step_seconds) {
  Answers answers(
      [&](const Replies& replies) { run_scene_in_child(scene, ports, device, replies); },
      step_seconds);
  DeviceRun run{answers.take_device(), {}, Image(scene.image.width, scene.image.height)};
  run.warnings.resize(answers.take_count());
  for (std::string& warning : run.warnings) warning = answers.take();
  std::ranges::copy(answers.take_items<Rgba8>(), run.image.pixels().begin());
  if (answers.take_count() == 0) return run;
  for (PortVertices& vertices : run.vertices.emplace(scene.draws.size())) {
    const std::string provided = answers.take();
    vertices = {{provided.begin(), provided.end()}, answers.take_items<float>()};
  }
  return run;
}

std::vector<DeviceInfo> list_devices_guarded(double step_seconds) {
  Answers answers(
      [](const Replies& replies) {
        replies.begin("listing the devices");
        const std::vector<DeviceInfo> devices = list_devices();
        replies.put_count(devices.size());
        for (const DeviceInfo& device : devices) replies.put_device(device);
        replies.tell(MessageKind::Done);
      },
      step_seconds);
  std::vector<DeviceInfo> devices(answers.take_count());
  for (DeviceInfo& device : devices) device = answers.take_device();
  return devices;
}

}  // namespace plumbline::detail::ports
