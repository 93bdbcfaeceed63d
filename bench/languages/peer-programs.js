import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FIBONACCI_IN_LISP =
  "(defun f (n) (if (eq n 0) 0 (if (eq n 1) 1 (+ (f (- n 2)) (f (- n 1))))))\n(f 16)\n";

/** Lists programs that Tarpit and a peer both run to the end. `folder` holds the peers, each built in its own clone. */
export function peerPrograms(folder) {
  const peer = (path) => join(folder, path);
  const own = (name) => fileURLToPath(new URL(`../programs/${name}`, import.meta.url));
  const row = (languageId, path, command, input = "") => ({
    languageId,
    name: path.split("/").at(-1),
    path,
    command: [...command, path],
    input,
  });
  return [
    row("befunge93", peer("Befunge-93/eg/mandel.bf"), [peer("Befunge-93/bin/bef"), "-q"]),
    // This peer reads its program from standard input, ahead of the program's own input.
    row("blc", peer("AIT/hilbert"), ["bash", "-c", 'cat "$1" - | "$0"', peer("AIT/uni")], "12345678"),
    row("unlambda", peer("unlambda/test/lisp.unl"), [peer("unlambda/unlambda")], FIBONACCI_IN_LISP),
    row("malbolge", peer("pyMalbolge/examples/quine.mal"), [peer("malbolge/malbolge")]),
    row("piet", peer("bertnase_npiet/examples/nprime.gif"), [peer("bertnase_npiet/npiet"), "-q"], "199999\n"),
    row("golfscript", own("primes.golfscript"), ["ruby", peer("golfscript/golfscript.rb")], "3000\n"),
    row(
      "brainflak",
      own("sum.flk"),
      ["bash", "-c", 'ruby "$0" "$1" $(cat)', peer("Brain-Flak/brain_flak.rb")],
      "100000\n",
    ),
    row("lolcode", own("primes.lol"), [peer("lci/lci")], "100000\n"),
    // This peer is a translator, so what runs is the play's own executable, compiled with -O2.
    row("shakespeare", peer("spl/examples/primes.spl"), [peer("spl/examples/primes")], "400000\n"),
    row(
      "chef",
      own("sum.chef"),
      ["perl", `-I${peer("perl-Acme-Chef/lib")}`, peer("perl-Acme-Chef/script/chef")],
      "300000\n",
    ),
    row("hexagony", own("sum.hxg"), ["ruby", peer("hexagony/interpreter.rb")], "70000"),
    row("labyrinth", own("sum.lab"), ["ruby", peer("labyrinth/interpreter.rb")], "100000"),
    // These two find primes by factorials, so most of their time goes into multiplying huge integers.
    row("hexagony", peer("hexagony/examples/prime.hxg"), ["ruby", peer("hexagony/interpreter.rb")], "20011"),
    row(
      "labyrinth",
      peer("labyrinth/examples/prime.lab"),
      ["ruby", peer("labyrinth/interpreter.rb")],
      "30011",
    ),
    row("befunge98", own("sum.b98"), [peer("cfunge/build/cfunge")], "10000000"),
  ];
}
