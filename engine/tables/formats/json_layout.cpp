#include "tables/formats/json_layout.hpp"

#include <set>

#include "tables/formats/json_text.hpp"
#include "tables/table_sample.hpp"

namespace batchsim {
namespace {

/// The start of a JSON value: the first items of each list, and the first members of each object.
struct JsonSketch {
  enum class Kind { scalar, list, object };

  Kind kind = Kind::scalar;
  std::string key = {};
  std::string text = {};
  std::vector<JsonSketch> items = {};

  bool all_items_are(Kind wanted) const {
    return !items.empty() &&
           std::ranges::count(items, wanted, &JsonSketch::kind) == std::ssize(items);
  }
};

using Kind = JsonSketch::Kind;

/// Makes a sketch from the parser's events. Past the first megabyte it stops inside a long list.
class Sketcher {
 public:
  explicit Sketcher(JsonText& text) : text_(text) {}

  JsonSketch sketch() { return top_.items.empty() ? JsonSketch{} : std::move(top_.items[0]); }

  bool null() { return add(Kind::scalar, ""); }
  bool boolean(bool /*truth*/) { return add(Kind::scalar, ""); }
  bool number_integer(std::int64_t number) { return add(Kind::scalar, std::to_string(number)); }
  bool number_unsigned(std::uint64_t number) { return add(Kind::scalar, std::to_string(number)); }
  bool number_float(double /*rounded*/, const std::string& written) {
    return add(Kind::scalar, with_point(written));
  }
  bool string(const std::string& text) { return add(Kind::scalar, text.substr(0, 200)); }
  bool binary(const nlohmann::json::binary_t& /*bytes*/) { return null(); }
  bool start_object(std::size_t /*size*/) { return add(Kind::object, ""); }
  bool start_array(std::size_t /*size*/) { return add(Kind::list, ""); }
  bool end_object() { return end_array(); }
  bool end_array() {
    open_.pop_back();
    return true;
  }
  bool key(const std::string& name) {
    key_ = name;
    return true;
  }
  bool parse_error(std::size_t /*at*/, const std::string& /*token*/,
                   const std::exception& /*error*/) {
    return false;  // The error is reported when the rows are read.
  }

 private:
  bool add(Kind kind, std::string text) {
    text_.start_row();
    JsonSketch* const parent = open_.back();
    const std::size_t most =
        parent != nullptr && parent->kind == Kind::list && kind != Kind::scalar ? 20 : 1000;
    const bool kept = parent != nullptr && parent->items.size() < most && ++size_ < 200'000;
    if (kept)
      parent->items.push_back({kind, parent->kind == Kind::object ? key_ : "", std::move(text)});
    if (kind == Kind::scalar) return true;
    open_.push_back(kept ? &parent->items.back() : nullptr);
    return open_.size() <= deepest_json_field && (kept || text_.offset() < limits::record_bytes);
  }

  JsonText& text_;
  JsonSketch top_{Kind::list};
  std::vector<JsonSketch*> open_{&top_};  // Null for those that are not kept.
  std::string key_;
  std::size_t size_ = 0;
};

JsonLayout::Path operator+(JsonLayout::Path path, std::optional<std::string> step) {
  path.push_back(std::move(step));
  return path;
}

/// The setting may give the whole path to a list, or its start.
bool is_named(const JsonLayout::Path& path, const TableSettings& settings) {
  return !settings.sheet || (to_string(path) + ".").starts_with(*settings.sheet + ".");
}

// NOLINTBEGIN(misc-no-recursion): a sketch is at most 32 levels deep.
class LayoutFinder {
 public:
  explicit LayoutFinder(const TableSettings& settings) : settings_(settings) {}

  /// For a list of values.
  JsonLayout in_list(std::span<const JsonSketch> items, const JsonLayout::Path& path) const {
    if (!items.empty() && kind_of(items[0].text) == CellKind::date)
      return {.path = path, .lone_values = true};
    if (!items.empty() && items[0].kind == Kind::list) {
      const bool pages = items[0].all_items_are(Kind::object);
      return pages ? in_list(items[0].items, path + std::nullopt) : JsonLayout{path, true};
    }
    const std::vector<List> inner =
        items.empty() ? std::vector<List>() : lists_of_orders(items[0], path);
    if (inner.size() != 1) return {path};
    // The items are pages if they say so, or if nothing else makes sense of them.
    const std::string key = column_key(inner[0].items->key);
    const bool paged =
        key == "orders" || std::ranges::any_of(items[0].items, [](const JsonSketch& member) {
          return is_one_of(column_key(member.key),
                           "page pagenumber pageinfo pagination nextpage nextpagetoken totalpages "
                           "cursor nextcursor hasmore");
        });
    const bool parts_of_order = has_one_of(key, "line event position history");
    return paged || (!could_be_orders(items) && !parts_of_order) ? layout_of(inner[0])
                                                                 : JsonLayout{path};
  }

  /// For an object that stands alone. Nothing if it holds no table.
  std::optional<JsonLayout> in_object(const JsonSketch& object,
                                      const JsonLayout::Path& path) const {
    std::vector<List> lists = lists_of_orders(object, path);
    if (lists.empty() && path.empty()) {  // Their times may be bare numbers.
      add_lists(object, path, lists);
      std::erase_if(lists, [](const List& list) { return list.path.size() > 1; });
    }
    std::erase_if(lists, [&](const List& list) { return !is_named(list.path, settings_); });
    if (lists.size() > 1) {
      refuse({settings_.sheet_key, "NAME"}, "both {} and {} could be meant",
             quote(to_string(lists[0].path)), quote(to_string(lists[1].path)));
    }
    if (lists.size() == 1) return layout_of(lists[0]);

    const auto is_date = [](std::string_view text) { return kind_of(text) == CellKind::date; };
    if (!object.items.empty() && std::ranges::all_of(object.items, is_date, &JsonSketch::key) &&
        !could_be_orders(
            std::span(object.items).first(object.items[0].kind == Kind::scalar ? 0 : 1)))
      return JsonLayout{.path = path + std::nullopt, .keyed_by_date = true, .lone_values = true};
    const auto is_column = [](const JsonSketch& member) {
      return member.all_items_are(Kind::scalar) &&
             std::ranges::all_of(member.items, [&](const JsonSketch& cell) {
               return member.kind == Kind::list || is_value(kind_of(cell.key));
             });
    };
    if (!object.items.empty() && std::ranges::all_of(object.items, is_column))
      return JsonLayout{.path = path + std::nullopt, .by_column = true};
    if (object.items.size() > 1 && object.all_items_are(Kind::object)) {
      const auto is_row = [&](const JsonSketch& member) { return could_be_orders({&member, 1}); };
      const auto like_first = [&](const JsonSketch& member) {
        return std::ranges::equal(member.items, object.items[0].items, {}, &JsonSketch::key,
                                  &JsonSketch::key);
      };
      if (std::ranges::all_of(object.items, is_row)) return JsonLayout{path + std::nullopt};
      if (std::ranges::all_of(object.items, like_first))
        return JsonLayout{.path = path + std::nullopt, .by_column = true};
    }
    for (const JsonSketch& member : object.items) {
      if (auto found =
              member.kind == Kind::object ? in_object(member, path + member.key) : std::nullopt)
        return found;
      if (member.kind == Kind::list && !member.items.empty() &&
          std::ranges::all_of(member.items, is_date, &JsonSketch::text))
        return in_list(member.items, path + member.key + std::nullopt);
    }
    return std::nullopt;
  }

 private:
  struct List {
    JsonLayout::Path path;
    const JsonSketch* items = nullptr;
    const JsonSketch* owner = nullptr;
  };

  static void add_lists(const JsonSketch& object, const JsonLayout::Path& path,
                        std::vector<List>& lists) {
    for (const JsonSketch& member : object.items) {
      if (member.kind == Kind::object) add_lists(member, path + member.key, lists);
      if (member.kind == Kind::list && !member.items.empty() &&
          member.items[0].kind != Kind::scalar)
        lists.push_back({path + member.key, &member, &object});
    }
  }

  /// Those that hold orders, or pages of them.
  std::vector<List> lists_of_orders(const JsonSketch& object, const JsonLayout::Path& path) const {
    std::vector<List> lists;
    add_lists(object, path, lists);
    std::erase_if(lists, [&](const List& list) {
      const std::vector<JsonSketch>& items = list.items->items;
      return !could_be_orders(items) && lists_of_orders(items[0], path).empty();
    });
    return lists;
  }

  JsonLayout layout_of(const List& list) const {
    JsonLayout layout = in_list(list.items->items, list.path + std::nullopt);
    for (const JsonSketch& member : list.owner->items) {
      if (!layout.rows_are_lists ||
          !is_one_of(column_key(member.key), "columns header headers fields") ||
          !member.all_items_are(Kind::scalar))
        continue;
      for (const JsonSketch& name : member.items) layout.header.push_back(name.text);
    }
    return layout;
  }

  struct Fields {
    std::set<std::string> keys;
    bool has_time = false;  // Outside of any list.
  };

  static void add_fields(const JsonSketch& value, const std::string& name, bool in_list,
                         Fields& fields) {
    for (const JsonSketch& member : value.items) {
      const bool listed = value.kind == Kind::list && !name.empty();
      add_fields(member, name + "." + (listed ? "0" : member.key), in_list || listed, fields);
    }
    if (value.kind != Kind::scalar) return;
    fields.keys.insert(column_key(name));
    const CellKind kind = kind_of(value.text);
    fields.has_time = fields.has_time ||
                      (!in_list && (kind == CellKind::date ||
                                    (kind == CellKind::number && suggests_time(value.key) > 0)));
  }

  bool could_be_orders(std::span<const JsonSketch> items) const {
    Fields fields;
    for (const JsonSketch& item : items) add_fields(item, "", false, fields);
    const auto has = [&](const std::string& name) {
      return fields.keys.contains(column_key(name));
    };
    const std::vector<std::string>& times = settings_.time_columns;
    if (!times.empty() && !read_decimal(times[0]) && !items.empty() &&
        items[0].kind == Kind::object)
      return has(times[0]);
    return fields.has_time || (settings_.order_column && has(*settings_.order_column)) ||
           std::ranges::any_of(settings_.lane_columns, has);
  }

  const TableSettings& settings_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

std::string to_string(const JsonLayout::Path& path) {
  std::vector<std::string> keys;
  for (const auto& step : path) {
    if (step) keys.push_back(*step);
  }
  return joined(keys, ".");
}

JsonLayout find_json_layout(TextFile& file, const TableSettings& settings) {
  JsonText text(file);
  text.skip_space();
  if (text.peek() != '[' && text.peek() != '{')
    refuse("JSON cannot start with a comment or a code fence; take that out");
  const Count first_line = text.line();
  Sketcher sketcher(text);
  const bool whole = parse_json_value(text, 0, sketcher);
  const JsonSketch top = sketcher.sketch();
  const bool called_lines = has_one_of(lower_case(file.name()), ".jsonl .ndjson");
  const bool one_line = text.line() == first_line;
  const bool alone = !whole || !text.skip_space();

  const LayoutFinder finder(settings);
  std::optional<JsonLayout> layout;
  if (top.kind == Kind::list) {
    layout = finder.in_list(top.items, {std::nullopt});
  } else if (alone && !called_lines) {
    layout = finder.in_object(top, {});
  }
  if (!layout) {
    layout = finder.in_list({&top, 1}, {});
    layout->lines = layout->path.empty() && (one_line || (called_lines && !whole));
  }
  if (!is_named(layout->path, settings))
    refuse("there is no list called {}", quote(settings.sheet.value_or("")));
  return *layout;
}

}  // namespace batchsim
