// Compressed files, archives and standard input.
#include <unistd.h>

#include <numeric>

#include "lockstep/graph/io/output_file.hpp"
#include "lockstep/graph/io/streams/archive_stream.hpp"
#include "tests/graph/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

std::string from_hex(std::string_view digits) {
  std::string bytes;
  for (std::size_t at = 0; at < digits.size(); at += 2)
    bytes += static_cast<char>(std::stoi(std::string(digits.substr(at, 2)), nullptr, 16));
  return bytes;
}

constexpr const char* packed_rows = "a b 2\nb c 3\n";
constexpr const char* packed_graph = "3: a-b=2 b-c=3";

// Each of these holds `packed_rows`; the zip has them as d/g.txt, after a README.
std::string bzip2_rows() {
  return from_hex(
      "425a6839314159265359481fcbc5000004590000104000180038002000310c010f5347a9272e3481e2ee48a7"
      "0a120903f978a0");
}
std::string xz_rows() {
  return from_hex(
      "fd377a585a000004e6d6b4460200210116000000742fe5a301000b61206220320a62206320330a0034c42f10"
      "e31bae9f0001240ca618d8d81fb6f37d010000000004595a");
}
std::string zstd_rows() { return from_hex("28b52ffd200c61000061206220320a62206320330a"); }
std::string zip_rows() {
  return from_hex(
      "504b0304140000000800000021000f71a1170e0000000c00000006000000524541444d450bcecf4d5528ca4f"
      "4c29d6e30200504b030414000000080000002100092758fb0e0000000c00000007000000642f672e7478744b"
      "54485230e24a52485630e60200504b01021403140000000800000021000f71a1170e0000000c000000060000"
      "000000000000000000800100000000524541444d45504b0102140314000000080000002100092758fb0e0000"
      "000c000000070000000000000000000000800132000000642f672e747874504b050600000000020002006900"
      "0000650000000000");
}

/// Some edges, then 40 MB of comments.
std::string bzip2_of_comments() {
  return from_hex(
      "425a6839314159265359fa5f7e7205639ed800801048003000000820008014a9a681806f6951caa5210d0a90"
      "8614a8f0a442ad2a8e2432248494caa5210cf054843b42a42af98a0ac9329acf474597d00157fa8004008040"
      "0000410002833014a69d125a49093708929c4989514078bb9229c28480e2b270f8");
}

std::string tar_of(const std::vector<std::pair<std::string, std::string>>& files) {
  constexpr std::size_t block = 512;
  std::string tar;
  for (const auto& [name, content] : files) {
    std::string header(block, '\0');
    const auto put = [&](std::size_t offset, const std::string& field) {
      header.replace(offset, field.size(), field);
    };
    put(0, name);
    put(100, "0000644");
    put(124, fmt::format("{:011o}", content.size()));
    put(148, "        0");  // The checksum counts as blanks; the 0 marks a regular file.
    put(257, "ustar");
    put(263, "00");
    put(148, fmt::format("{:06o}", std::accumulate(header.begin(), header.end(), 0)));
    tar += header + content;
    tar.resize((tar.size() + block - 1) / block * block);
  }
  return tar + std::string(2 * block, '\0');
}

std::string gzip_of(std::string_view bytes) {
  const TempDir folder;
  detail::OutputFile file(folder / "bytes.gz");
  file.text() += bytes;
  file.commit();
  return read_file(folder / "bytes.gz");
}

/// Reads "-" with these bytes, which must fit a pipe's buffer, on standard input.
std::string describe_piped(std::string_view bytes) {
  int ends[2];
  if (pipe(ends) != 0 || write(ends[1], bytes.data(), bytes.size()) < 0) return "no pipe";
  close(ends[1]);
  const int kept = dup(STDIN_FILENO);
  dup2(ends[0], STDIN_FILENO);
  close(ends[0]);
  std::string outcome;
  try {
    outcome = describe(load_named_graph({"-"}));
  } catch (const InputError& error) {
    outcome = error.what();
  }
  dup2(kept, STDIN_FILENO);
  close(kept);
  return outcome;
}

TEST_F(Read, WhatFollowsAGzipMemberIsReadOrRefused) {
  const std::string first = gzip_of("a b 2\n");
  reads("g.gz", first + gzip_of("b c 3\n"), packed_graph);
  reads("g.gz", first + std::string(100, '\0'), "2: a-b=2");
  refuses("g.gz", first + "b c 3\n", ": other bytes follow the gzip data");
  refuses("g.gz", first + std::string(9, '\0') + "b c 3\n", ": other bytes follow");
  refuses("g.gz", first + "\x1F", ": the gzip data is cut short");
}

TEST(StandardInput, IsReadLikeAFile) {
  EXPECT_EQ(describe_piped(packed_rows), packed_graph);
  EXPECT_EQ(describe_piped(gzip_of("graph { a -- b }")), "2: a-b");
  EXPECT_THAT(describe_piped("a b\nc\n"), HasSubstr("standard input:2:"));
  EXPECT_THAT(describe_piped(""), HasSubstr("standard input: the file is empty"));
}

TEST_F(Read, PackedFilesAreReadOrSayWhatTheBuildLacks) {
  const std::string tar = tar_of({{"LICENSE", "Free to use.\n"}, {"g.txt", packed_rows}});
  for (const std::string& bytes :
       {bzip2_rows(), xz_rows(), zstd_rows(), zip_rows(), tar, gzip_of(tar)}) {
    if (detail::reads_archives()) {
      reads("download", bytes, packed_graph);
      EXPECT_EQ(describe_piped(bytes), packed_graph);
    } else {
      refuses("download", bytes, ": .*built without libarchive; unpack the file");
    }
  }
}

class Archive : public Read {
 protected:
  void SetUp() override {
    if (!detail::reads_archives()) GTEST_SKIP() << "built without libarchive";
  }
};

TEST_F(Archive, MustHoldOneGraph) {
  reads("g.tar", tar_of({{"g.sif", "a pp b\n"}}), "2: a-b");
  reads("g.tar", tar_of({{"g.txt.gz", gzip_of(packed_rows)}}), packed_graph);
  warns("g.tar", tar_of({{"nodes.csv", "id,x\na,1\nb,2\n"}, {"edges.csv", "from,to\na,b\n"}}),
        "2: a-b", "read 'edges.csv' .* not 'nodes.csv'");
  warns("g.tar", tar_of({{"gprops.csv", "name,x\nyear,1\n"}, {"edges.csv", "from,to\na,b\n"}}),
        "2: a-b", "read 'edges.csv' .* not 'gprops.csv'");
  refuses("g.tar", tar_of({{"a.txt", packed_rows}, {"b.gml", "graph [ ]"}}),
          ": .*several graphs \\('a.txt', 'b.gml'\\)");
  refuses("g.tar", tar_of({{"README", "Empty.\n"}}), ": the archive holds no graph");
  refuses("g.tar", tar_of({{"g.zip", zip_rows()}}), ": it is packed several times");
}

TEST_F(Archive, IsRefusedWhenCutShortExtendedOrOverblown) {
  for (const std::string& bytes : {bzip2_rows(), xz_rows(), zstd_rows()}) {
    refuses("g", bytes.substr(0, bytes.size() - 5), ": .*damaged or cut short");
    refuses("g", bytes + "c d 4\nd e 5\ne f 6\n", ": (other bytes follow|.*damaged)");
    reads("g", bytes + bytes, packed_graph);
  }
  refuses("g.zip", zip_rows().substr(0, 92), ": .*damaged or cut short");
  refuses("g.bz2", bzip2_of_comments(), ": expands to more than");
}

}  // namespace
}  // namespace lockstep::testing
