#include "omnipitch/bridge/tools/sheet.h"

#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

struct SheetFlags {
  std::optional<std::string> file;
  std::string out = "sheet.pdf";
};

void sheet_command(const SheetFlags& flags) {
  if (!lower_case(flags.out).ends_with(".pdf"))
    throw InputError("--out: expected a name that ends in .pdf, found " + quote(flags.out));
  const BridgeConfig config =
      flags.file ? read_bridge(Sources().open(bridge_files, *flags.file)) : BridgeConfig{};
  tell_warnings(config.warnings);
  OutputFile pdf(flags.out);
  pdf.write(sheet_pdf(config.targets(), config.vision.colours, tell));
  pdf.flush();
  tell("wrote " + flags.out + "; print it at 100%, on matte paper");
}

}  // namespace

void add_sheet(CommandLine& program) {
  const auto flags = std::make_shared<SheetFlags>();
  Subcommand command = program.add("sheet", "Make a PDF of tags and tops to print",
                                   "omnipitch sheet my-lab.toml --out sheet.pdf");
  command.argument("BRIDGE_FILE", flags->file,
                   "Whose tops to print, after the floor tags and the chessboard");
  command.option("--out PDF", flags->out, "The file to write; sheet.pdf by default");
  command.on_run([flags] { sheet_command(*flags); });
}

}  // namespace omnipitch::bridge
