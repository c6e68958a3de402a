#include "archive/server/listener.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <microhttpd.h>
#include <netdb.h>
#include <sys/stat.h>

#include <charconv>
#include <utility>

#include "archive/io/files.hpp"
#include "archive/io/shared_library.hpp"
#include "resolver/model/text.hpp"

namespace farsolve {
namespace {

constexpr unsigned mostConnections = 500;

struct Mhd {
  SharedLibrary library{"libmicrohttpd.so.12", "libmicrohttpd12"};
  decltype(MHD_start_daemon)* start = library.find<decltype(MHD_start_daemon)>("MHD_start_daemon");
  decltype(MHD_stop_daemon)* stop = library.find<decltype(MHD_stop_daemon)>("MHD_stop_daemon");
  decltype(MHD_get_daemon_info)* info = library.find<decltype(MHD_get_daemon_info)>("MHD_get_daemon_info");
  decltype(MHD_get_connection_values)* values =
      library.find<decltype(MHD_get_connection_values)>("MHD_get_connection_values");
  decltype(MHD_create_response_from_buffer)* fromBuffer =
      library.find<decltype(MHD_create_response_from_buffer)>("MHD_create_response_from_buffer");
  decltype(MHD_create_response_from_fd64)* fromFile =
      library.find<decltype(MHD_create_response_from_fd64)>("MHD_create_response_from_fd64");
  decltype(MHD_add_response_header)* addHeader =
      library.find<decltype(MHD_add_response_header)>("MHD_add_response_header");
  decltype(MHD_queue_response)* queue = library.find<decltype(MHD_queue_response)>("MHD_queue_response");
  decltype(MHD_destroy_response)* destroy = library.find<decltype(MHD_destroy_response)>("MHD_destroy_response");
};

const Mhd& mhd() {
  static const Mhd loaded;
  return loaded;
}

struct Pending {
  WebRequest request;
  std::uint64_t room = 0;
};

std::map<std::string, std::string> valuesOf(MHD_Connection* connection, MHD_ValueKind kind) {
  std::map<std::string, std::string> values;
  const auto add = [](void* map, MHD_ValueKind, const char* key, const char* value) {
    static_cast<decltype(values)*>(map)->emplace(lowered(key), value == nullptr ? "" : value);
    return MHD_YES;
  };
  mhd().values(connection, kind, add, &values);
  return values;
}

MHD_Result send(MHD_Connection* connection, WebReply reply) {
  Descriptor file(reply.file.empty() ? -1 : open(reply.file.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  const bool hasFile = file && fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode);
  if (!reply.file.empty() && !hasFile) reply = {404, "not found\n"};
  const std::unique_ptr<MHD_Response, void (*)(MHD_Response*)> response(
      hasFile ? mhd().fromFile(status.st_size, file.release())
              : mhd().fromBuffer(reply.body.size(), reply.body.data(), MHD_RESPMEM_MUST_COPY),
      mhd().destroy);
  if (!response) return MHD_NO;
  reply.headers.insert({{"Content-Type", reply.type},
                        {"X-Content-Type-Options", "nosniff"},
                        {"Content-Security-Policy",
                         "default-src 'none'; style-src 'self'; form-action 'self'; frame-ancestors 'none'"}});
  for (const auto& [name, value] : reply.headers) mhd().addHeader(response.get(), name.c_str(), value.c_str());
  return mhd().queue(connection, reply.status, response.get());
}

MHD_Result begin(const WebHandler& handler, MHD_Connection* connection, Pending& pending) {
  const std::optional<std::uint64_t> room = handler.admit(pending.request);
  if (!room) return send(connection, unauthorised());
  pending.room = *room;
  const std::string length = pending.request.header("content-length");
  std::uint64_t size = 0;
  std::from_chars(length.data(), length.data() + length.size(), size);
  return size <= *room ? MHD_YES
                       : send(connection, {413, fmt::format("the request is past the limit of {} bytes\n", *room)});
}

/// Called for the head of a request, for each piece of its body, and at its end.
MHD_Result onRequest(void* context, MHD_Connection* connection, const char* path, const char* method,
                     const char* /*version*/, const char* piece, std::size_t* size, void** state) try {
  const WebHandler& handler = *static_cast<const WebHandler*>(context);
  if (*state == nullptr) {
    auto* fresh = new Pending{{std::string_view(method) == "HEAD" ? "GET" : method, path + (*path == '/' ? 1 : 0),
                               valuesOf(connection, MHD_HEADER_KIND), valuesOf(connection, MHD_GET_ARGUMENT_KIND)}};
    *state = fresh;
    return begin(handler, connection, *fresh);
  }
  Pending& pending = *static_cast<Pending*>(*state);
  if (*size == 0) return send(connection, handler.answer(pending.request));
  if (pending.request.body.size() + *size > pending.room) return MHD_NO;
  pending.request.body.append(piece, std::exchange(*size, 0));
  return MHD_YES;
} catch (const std::exception&) {
  return MHD_NO;
}

void onEnd(void* /*context*/, MHD_Connection* /*connection*/, void** state, MHD_RequestTerminationCode /*why*/) {
  delete static_cast<Pending*>(std::exchange(*state, nullptr));
}

}  // namespace

WebListener::WebListener(const std::string& address, std::uint16_t port, WebHandler handler)
    : handler_(std::move(handler)), daemon_(nullptr, mhd().stop) {
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(address.c_str(), std::to_string(port).c_str(), &hints, &found))
    throw InputError({address}, gai_strerror(error));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> place(found, freeaddrinfo);
  const unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                         (found->ai_family == AF_INET6 ? MHD_USE_IPv6 : 0);
  daemon_.reset(mhd().start(flags, port, nullptr, nullptr, onRequest, &handler_, MHD_OPTION_SOCK_ADDR, found->ai_addr,
                            MHD_OPTION_NOTIFY_COMPLETED, onEnd, nullptr, MHD_OPTION_CONNECTION_LIMIT, mostConnections,
                            MHD_OPTION_CONNECTION_TIMEOUT, static_cast<unsigned>(limits::stall.value()),
                            MHD_OPTION_END));
  if (!daemon_) throwSystemError(fmt::format("{}:{}", address, port), "listen");
}

std::uint16_t WebListener::port() const { return mhd().info(daemon_.get(), MHD_DAEMON_INFO_BIND_PORT)->port; }

}  // namespace farsolve
