\name{lundberg_open}
\alias{lundberg_open}
\alias{lundberg}
\title{Ask lundberg for ruin probabilities, capital, dividends and fits}
\description{Keeps one process of the \command{lundberg} command open, and sends it questions.}
\usage{lundberg_open(command = "lundberg")}
\arguments{\item{command}{The name or the path of the command.}}
\value{
A list of three functions.
\item{table(quantity, model, ...)}{A data frame with a row for each value, or for each case of a quantity without points.
  Notes become messages. A value of a sweep that is refused loses its rows and gives a warning.}
\item{solve(quantity, model, ...)}{The whole result, as a list. \code{code = "r"} adds the closed form as code, and
  \code{steps = TRUE} the derivation.}
\item{close()}{Ends the process.}
}
\details{
The keys of \code{model} and the further arguments are those of a problem file; \command{lundberg --help} lists them.
\code{claims} is a distribution as text, or a numeric vector, array or column of amounts.
Files are read from the working directory at the time of the call. A refusal is an error.
An interrupt stops the computation, and the next call starts a new process.
}
\examples{
if (nzchar(Sys.which("lundberg"))) {
  lundberg <- lundberg_open()
  print(lundberg$table("ruin", list(loading = 0.2, claims = "pareto(2.5, 1.5)"), at = c(10, 100)))
  print(lundberg$table("ruin", list(premium = 4, claims = c(1, 2, 6)), at = 0))
  lundberg$close()
}
}
