/** A yes of Dong and Anstreicher's structures: A as a sum of small doubly nonnegative pieces. */

import { variable } from "../draw/scene";
import { sentence } from "../math";
import { counted, toFloat, toFloats } from "../numbers";
import { heatMaps, LARGEST_HEAT_MAP } from "../pictures/heat";
import type { Replay } from "../player/stage";
import type { Decomposition, Matrix, Piece } from "../solver/types";
import { indexSet, valueTex } from "../typeset";

export function piecesSentence({ blocks, pieces, excess }: Decomposition): string {
  const sets = blocks.filter((block) => block.length > 0).map(indexSet);
  const count = counted(pieces.length, "doubly nonnegative piece");
  const sum = `the sum of ${count} of order at most 4, where that means completely positive`;
  const claim =
    excess === "0"
      ? `It is ${sum}.`
      : `With its diagonal larger by a share of $${valueTex(toFloat(excess), 1)}$, it is ${sum}. For $A$ itself this is numerical, and proves nothing.`;
  return `$A$ has the blocks ${sets.join(", ")}. ${claim}`;
}

function sumOf(pieces: Piece[], order: number): number[][] {
  const terms = pieces.map(({ support, matrix }) => ({ support, rows: toFloats(matrix) }));
  const entry = (i: number, j: number) =>
    terms.reduce((sum, { support, rows }) => sum + (rows[support.indexOf(i)]?.[support.indexOf(j)] ?? 0), 0);
  return Array.from({ length: order }, (_, i) => Array.from({ length: order }, (_, j) => entry(i + 1, j + 1)));
}

export function piecesReplay({ pieces }: Decomposition, matrix: Matrix): Replay {
  return {
    title: "Pieces",
    caption: "Each factor of $A$ lies on a clique of its graph, so one piece on each maximal clique is enough.",
    length: matrix.length <= LARGEST_HEAT_MAP ? pieces.length : 0,
    frame(step) {
      const piece = pieces[step] as Piece;
      const maps = [
        { name: "this piece", rows: sumOf([piece], matrix.length) },
        { name: "the sum so far", rows: sumOf(pieces.slice(0, step + 1), matrix.length) },
        { name: variable("A"), rows: toFloats(matrix) },
      ];
      return {
        drawing: heatMaps(maps, "One piece, the sum of the pieces so far, and the matrix."),
        words: [sentence(`Piece ${step + 1} lies on ${indexSet(piece.support)}.`)],
      };
    },
  };
}
