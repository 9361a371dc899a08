/* Reads x from its input, and writes x * x and its arguments to its output, with CRLF.
   The environment tells it the rest:
     MODEL_IN, MODEL_OUT  its files, by default in.txt and out.txt
     MODEL_DATA           a file that it keeps open, and whose number it adds
     MODEL_MILLIS         how long it works, between reading and writing
     MODEL_AWAIT          a file that it waits for, after writing
     MODEL_EXIT           its exit code */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

static const wchar_t *setting(const wchar_t *name, const wchar_t *otherwise) {
  const wchar_t *value = _wgetenv(name);
  return value == NULL ? otherwise : value;
}

static void print_line(FILE *file, const char *label, const wchar_t *text) {
  static char utf8[32768];
  WideCharToMultiByte(CP_UTF8, 0, text, -1, utf8, sizeof utf8, NULL, NULL);
  fprintf(file, "%s %s\n", label, utf8);
}

static double read_number(FILE *file) {
  double number;
  if (file != NULL && fscanf(file, "%lf", &number) == 1) return number;
  fprintf(stderr, "no input\n");
  exit(2);
}

int wmain(int count, wchar_t **words) {
  FILE *input = _wfopen(setting(L"MODEL_IN", L"in.txt"), L"r");
  double x = read_number(input);
  fclose(input);
  const wchar_t *data = setting(L"MODEL_DATA", NULL);
  double result = x * x + (data == NULL ? 0 : read_number(_wfopen(data, L"r")));
  printf("working on %g\n", x);
  fflush(stdout);
  Sleep(_wtoi(setting(L"MODEL_MILLIS", L"0")));

  FILE *output = _wfopen(setting(L"MODEL_OUT", L"out.txt"), L"w");
  if (output == NULL) return 3;
  fprintf(output, "result %.17g\n", result);
  for (int at = 1; at < count; at++) print_line(output, "argument", words[at]);
  fclose(output);

  const wchar_t *awaited = setting(L"MODEL_AWAIT", NULL);
  while (awaited != NULL && GetFileAttributesW(awaited) == INVALID_FILE_ATTRIBUTES) Sleep(5);
  return _wtoi(setting(L"MODEL_EXIT", L"0"));
}
