(* Moves data between the extracted checker and the untrusted exporter.

     checker missing N DIR    list the parts for N voters that have no receipt in DIR
     checker work N DIR       check the parts whose numbers arrive on standard input
     checker verdict N DIR    succeed only if DIR has a receipt for every part, for 0 … N voters

   Everything is sent as integers, and a list as its length followed by its elements. *)

open Checker

let rec nat_of_int k = if k <= 0 then O else S (nat_of_int (k - 1))
let rec int_of_nat = function O -> 0 | S k -> 1 + int_of_nat k
let parts_of n = Array.of_list (parts (nat_of_int n))

let read_int () = Scanf.scanf " %d" Fun.id
let read_integer () = Scanf.scanf " %s" Zarith.of_string
let read_list read () = Stdlib.List.init (read_int ()) (fun _ -> read ())
let read_pair first second () = let a = first () in (a, second ())

let read_answer () =
  if read_int () = 0 then Empty (read_list read_integer ())
  else
    let voter () = nat_of_int (read_int ()) and committee = read_list (fun () -> read_int () = 1) in
    let roundings = read_list (read_pair voter committee) () in
    Certificate (roundings, read_list (read_pair (read_list read_integer) read_integer) ())

(* The budget, the floor, and the columns as masks. *)
let show = function
  | OutOfFuel -> failwith "the search ran out of fuel"
  | Region (columns, kappa, floor) ->
    let mask c = Stdlib.List.fold_right (fun b rest -> Stdlib.Bool.to_int b + (2 * rest)) c 0 in
    let numbers = (int_of_nat kappa :: Stdlib.List.map Zarith.to_int floor) @ Stdlib.List.map mask columns in
    String.concat " " (Stdlib.List.map string_of_int numbers)

(* A receipt is an empty file, whose name says which program accepted which part. *)
let program = Digest.to_hex (Digest.file Sys.executable_name)
let receipt folder n index = Filename.concat folder (Printf.sprintf "%s-%d-%d" program n index)

let check n folder part index =
  let rows = nat_of_int n in
  let asked = questions rows part in
  Printf.printf "%d\n" (Stdlib.List.length asked);
  Stdlib.List.iter (fun q -> Printf.printf "%s\n" (show q)) asked;
  flush stdout;
  let answers = read_list read_answer () in
  if all_accepted rows asked answers then begin
    close_out (open_out (receipt folder n index));
    print_endline "accepted"
  end else
    let rec first_refused = function
      | q :: qs, a :: rest when accepts rows q a -> first_refused (qs, rest)
      | q :: _, _ -> show q
      | [], _ -> "" in
    print_endline ("refused " ^ first_refused (asked, answers))

let work n folder =
  let all = parts_of n in
  try
    while true do
      let index = read_int () in
      check n folder all.(index) index
    done
  with End_of_file -> ()

let missing n folder =
  Stdlib.List.init (Array.length (parts_of n)) Fun.id
  |> Stdlib.List.filter (fun index -> not (Sys.file_exists (receipt folder n index)))

let verdict voters folder =
  for n = 0 to voters do
    match missing n folder with
    | [] -> ()
    | index :: _ ->
      Printf.printf "No verdict: part %d for %d voters has not been accepted.\n" index n;
      exit 3
  done;
  Printf.printf "Every part is accepted: an election with at most %d voters has a committee in the core.\n"
    voters

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 21 };
  match Sys.argv with
  | [| _; "missing"; n; dir |] -> Stdlib.List.iter (Printf.printf "%d\n") (missing (int_of_string n) dir)
  | [| _; "work"; n; dir |] -> work (int_of_string n) dir
  | [| _; "verdict"; n; dir |] -> verdict (int_of_string n) dir
  | _ -> prerr_endline "usage: checker (missing | work | verdict) N DIR"; exit 2
