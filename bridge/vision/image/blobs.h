#pragma once

#include "omnipitch/bridge/vision/image/colour_classifier.h"

namespace omnipitch::bridge {

/// Connected pixels of one colour.
struct Blob {
  ColourId colour = no_colour;
  double area = 0.0;        // pixels
  Vec2 centre;              // pixels
  double elongation = 1.0;  // its longest axis over its shortest: 1 for a disc, 1.9 for half of one
};

/// Joins each row's runs of one colour to those that they touch in the row above.
class BlobFinder {
 public:
  /// They last until the next call. Specks are left out.
  [[nodiscard]] std::span<const Blob> find(const Picture& picture, ColourClassifier& classifier);

 private:
  struct Run {
    int row;
    int first;
    int end;
    ColourId colour;
    std::size_t parent;  // an earlier run of the same blob, or itself
  };
  struct Moments {
    double count = 0.0;
    Vec2 sum;
    Vec2 squares;
    double product = 0.0;
  };

  void add_runs(const Picture& picture, ColourClassifier& classifier, int row);
  void join_rows(std::size_t upper, std::size_t lower);
  [[nodiscard]] std::size_t root_of(std::size_t run);
  void measure();

  std::vector<Run> runs_;
  std::vector<Moments> moments_;  // by root
  std::vector<Blob> blobs_;
};

}  // namespace omnipitch::bridge
