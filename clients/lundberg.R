# Calls lundberg from R, through one process that stays open. It needs jsonlite.
# Install this folder as a package, or source() this file. man/lundberg_open.Rd is the help page.

lundberg_open <- function(command = "lundberg") {
  if (!nzchar(Sys.which(command))) stop(command, " is not on the PATH", call. = FALSE)
  is_windows <- .Platform$OS.type == "windows"
  process <- NULL
  count <- 0

  # Base R has no two-way pipe, so the answers come through a file. Its last line tells that the process has ended.
  start_process <- function() {
    files <- c(answers = tempfile(), pid = tempfile())
    file.create(files)
    batch <- paste(shQuote(Sys.which(command)), "batch >>", shQuote(files[["answers"]]))
    if (!is_windows) batch <- paste("trap : INT; sh -c", shQuote(paste("echo $$ >", shQuote(files[["pid"]]), "; exec", batch)))
    shell <- paste(batch, if (is_windows) "&" else "; exec 2> /dev/null;", "echo ended >>", shQuote(files[["answers"]]))
    process <<- list(questions = pipe(shell, "w"), answers = file(files[["answers"]], "r", blocking = FALSE), files = files)
  }

  end_process <- function(is_busy = FALSE) {
    if (is.null(process)) return(invisible())
    if (is_busy) tools::pskill(as.integer(readLines(process$files[["pid"]])), tools::SIGINT)
    try(suppressWarnings(close(process$questions)), silent = TRUE)
    close(process$answers)
    unlink(process$files)
    process <<- NULL
    invisible()
  }

  # NULL if the process has ended. An interrupt ends it, so that the next call does not wait for this one.
  ask <- function(line) {
    if (is.null(process)) start_process()
    is_busy <- !is_windows
    on.exit(if (is_busy) end_process(is_busy = TRUE))
    try(silent = TRUE, suppressWarnings({
      writeLines(enc2utf8(line), process$questions, useBytes = TRUE)
      flush(process$questions)
    }))
    repeat {
      while (length(answer <- readLines(process$answers, 1, encoding = "UTF-8")) == 0) Sys.sleep(0.001)
      result <- if (!startsWith(answer, "ended")) jsonlite::fromJSON(answer, simplifyVector = FALSE)
      if (is.null(result[["id"]]) || result[["id"]] == count) break
    }
    is_busy <- FALSE
    if (is.null(result)) end_process()
    result
  }

  # Numbers given as `claims`, to a fit, a model or one of its lines, move to the key `data`.
  with_data <- function(problem) {
    data <- as.list(problem[["data"]])
    move <- function(part) {
      if (!is.list(part)) return(part)
      amounts <- part[["claims"]]
      if (is.data.frame(amounts) && ncol(amounts) == 1) amounts <- amounts[[1]]
      if (!is.numeric(amounts)) return(replace(part, seq_along(part), lapply(part, move)))
      name <- make.unique(c(names(data), "claims"), "")[length(data) + 1]
      data[[name]] <<- amounts
      replace(part, "claims", sprintf('data("%s")', name))
    }
    problem <- move(problem[names(problem) != "data"])
    c(problem, if (length(data)) list(data = lapply(data, function(x) I(as.vector(unlist(x))))))
  }

    # jsonlite writes 15 digits at most, and a double needs 17.
  with_all_digits <- function(x) {
    if (is.list(x) && !is.data.frame(x)) return(lapply(x, with_all_digits))
    if (is.matrix(x)) return(lapply(seq_len(nrow(x)), function(row) with_all_digits(I(x[row, ]))))
    if (!is.double(x)) return(x)
    text <- paste(ifelse(is.finite(x), sprintf("%.17g", x), ifelse(is.na(x), "null", sprintf('"%s"', x))), collapse = ",")
    structure(if (length(x) == 1 && !inherits(x, "AsIs")) text else paste0("[", text, "]"), class = "json")
  }

  solve <- function(quantity, model = NULL, ...) {
    count <<- count + 1
    problem <- with_data(list(id = count, folder = getwd(), quantity = quantity, model = model, ...))
    # JSON drops the names of a vector, and keeps those of a list.
    for (key in intersect(c("where", "sweep", "model"), names(problem)))
      if (!is.null(names(problem[[key]]))) problem[[key]] <- as.list(problem[[key]])
    line <- jsonlite::toJSON(with_all_digits(problem), auto_unbox = TRUE, digits = NA, json_verbatim = TRUE, null = "null", na = "null")
    # Ctrl-C at the prompt reaches the process too. A new one is then started.
    result <- ask(line)
    if (is.null(result)) result <- ask(line)
    if (is.null(result)) stop("the process of lundberg has ended", call. = FALSE)
    if (!is.null(result[["error"]])) stop(result$error$message, call. = FALSE)
    result[names(result) != "id"]
  }

  table <- function(...) {
    answer <- solve(..., table = TRUE)
    results <- if (is.null(answer[["sweep"]])) list(answer) else lapply(answer$sweep, `[[`, "result")
    warned <- unlist(answer[["warnings"]])
    for (note in setdiff(unlist(lapply(results, `[[`, "notes")), warned)) message(note)
    for (text in warned) warning(text, call. = FALSE)
    cell <- function(x) if (is.null(x)) NA else if (is.list(x)) complex(real = x$re, imaginary = x$im) else x
    column <- function(name) unlist(lapply(answer$table, function(row) cell(row[[name]])))
    data.frame(sapply(unique(unlist(lapply(answer$table, names))), column, simplify = FALSE), check.names = FALSE)
  }

  list(solve = solve, table = table, close = function() end_process())
}
