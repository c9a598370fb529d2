// The one way in: from a query to a scenario, and on to its command.
#include <algorithm>
#include <filesystem>

#include "library/commands.hpp"
#include "library/file_writing.hpp"
#include "library/variation.hpp"
#include "scenario/tariff_table.hpp"

namespace batchsim {
namespace {

Answer::Content dispatch(Command command, const library::Call& call) {
  switch (command) {
    case Command::optimum:
      return library::optimum(call);
    case Command::frontier:
      return library::frontier(call);
    case Command::worst:
      return library::worst(call);
    case Command::bounds:
      return library::bounds(call);
    case Command::generate:
      return library::generate(call);
    case Command::tune:
      return library::tune(call);
    case Command::tradeoff:
      return library::tradeoff(call);
    case Command::advise:
      return library::advise(call);
    case Command::init:
      return library::init(call);
    case Command::card:
      return library::card(call);
    case Command::policies:
      return library::list_policies(call);
    default:
      return library::study(command, call);
  }
}

void add_variants(Command command, const Query& query, Sources& sources) {
  const std::string& place = sources.scenario.vary[0].place;
  if (query.log || query.files.log || query.files.orders || query.files.scenario)
    refuse(
        "{}: a log, a list of orders or a plan cannot be written while a setting varies; run one "
        "variant for that",
        place);
  if (std::ranges::count(sources.files, "-") > 0)
    refuse("{}: each variant reads the orders anew, so they cannot come from standard input",
           place);
  for (library::Combination& combination :
       library::combinations_of(command, sources.scenario.vary)) {
    Sources& variant = sources.variants.emplace_back(
        Sources{library::scenario_of(command, query, combination.keys)});
    variant.varied = std::move(combination.varied);
    for (const std::string& file : library::inputs_of(variant.scenario, query)) {
      if (std::ranges::count(sources.files, file) == 0) sources.files.push_back(file);
    }
    if (variant.scenario.path.empty()) variant.scenario.path = "the request";
  }
}

Sources sources_of(Command command, const Query& query) {
  Sources sources{library::scenario_of(command, query)};
  sources.files = library::inputs_of(sources.scenario, query);
  if ((used_by::variants & used_by::bit(command)) != 0 && !sources.scenario.vary.empty())
    add_variants(command, query, sources);
  const bool wants_a_plan =
      command == Command::tradeoff && (query.files.scenario || query.files.orders);
  if (wants_a_plan && sources.scenario.has_batch_servers())
    refuse(
        "for a batch server there is no plan or list of orders to write; give the policy in the "
        "answer to the command run");
  if (wants_a_plan && !sources.scenario.has_history())
    refuse({"orders.shipped_column", "NAME"},
           "without shipped times there is no proposal, and so no plan and no list of its orders");
  if (query.on_inputs) query.on_inputs(sources.files);
  // A repeat may come from another working folder.
  for (std::string& file : sources.files)
    file = file == "-" ? file : std::filesystem::absolute(file).string();
  if (sources.scenario.path.empty()) sources.scenario.path = "the request";
  return sources;
}

Answer compute(Command command, const Query& query, const std::shared_ptr<Sources>& sources,
               library::FileWriting& files) {
  std::vector<std::string> notes;
  const Cluster& cluster = query.cluster;
  const auto catalog = library::catalog_of(query);
  const auto tell = [&](const Note& note) {
    std::string text = library::with_remedy(query, note.text, note.remedy);
    if (!sources->variants.empty() && std::ranges::count(notes, text) > 0) return;
    notes.push_back(std::move(text));
    if (query.on_note) query.on_note(notes.back());
  };
  // Answers one part of the work, out of so many `parts`.
  const auto answer_from = [&](Sources& its, std::size_t part, std::size_t parts) {
    library::Call call{
        its,
        its.scenario,
        query.ranked,
        files.needs_report() && its.varied.empty(),
        files.log(),
        files.log_format(),
        catalog,
        {{cluster.rank, cluster.size, cluster.merge_bytes}},
        tell,
        [&](const Remedy& remedy) { return library::spelt(query, remedy.key, remedy.value); }};
    call.lists_all_policies = query.lists_all_policies;
    call.results_file = query.files.results.value_or("-");
    call.workers.progress = [&](std::size_t done, std::size_t all) {
      constexpr std::size_t steps = 1000;
      if (query.on_progress && parts == 1) query.on_progress(done, all);
      if (query.on_progress && parts > 1)
        query.on_progress(part * steps + done * steps / std::max<std::size_t>(all, 1),
                          parts * steps);
    };
    std::vector<Note> on_the_card;
    if (command != Command::init) read_tariff(its.scenario, true, on_the_card);
    std::ranges::for_each(on_the_card, tell);
    Answer::Content content;
    with_threads(query.jobs, query.stop, [&] { content = dispatch(command, call); });
    its.scenario.opened.clear();
    return content;
  };
  std::vector<Answer::Content> answers;
  for (Sources& variant : sources->variants) {
    answers.push_back(in_context("with " + output::Variant{variant.varied}.title(), [&] {
      return answer_from(variant, answers.size(), sources->variants.size());
    }));
  }
  Answer::Content content =
      answers.empty() ? answer_from(*sources, 0, 1)
                      : library::side_by_side(command, sources->variants, std::move(answers));
  content.notes = std::move(notes);
  content.sources = sources;
  // The other commands have what their reports need in any case.
  if (!files.needs_report() && sources->variants.empty() &&
      (used_by::solvers & used_by::bit(command)) != 0)
    content.report.page = nullptr;
  return Answer(std::make_shared<const Answer::Content>(std::move(content)));
}

void check_same_figures(const Answer& first, const Answer& again) {
  if (std::ranges::equal(first.rows(), again.rows(), {}, &Fields::all, &Fields::all)) return;
  throw std::runtime_error(
      "a policy decided differently when the study was run again, so a report would not show these "
      "results; ask for the report together with them");
}

}  // namespace

Answer perform(Command command, const Query& query) {
  return library::explaining(query, [&] {
    if (query.jobs < 0) refuse("jobs is negative");
    const Answer* const first = query.repeats;
    const auto sources = std::make_shared<Sources>(first != nullptr ? *first->content_->sources
                                                                    : sources_of(command, query));
    library::FileWriting files(command, query, sources->files);
    const bool recorded = first != nullptr && first->content_->report.page;
    Answer answer = recorded ? *first : compute(command, query, sources, files);
    if (first != nullptr && !recorded) check_same_figures(*first, answer);
    files.finish(answer);
    return answer;
  });
}

}  // namespace batchsim
