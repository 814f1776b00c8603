# Builds, tests and runs Penner Unwrap on Windows: see `./build.ps1 --help`.
# This only finds a Python. The work is in tasks/, which build.sh shares.
$tasks = Join-Path $PSScriptRoot 'tasks'

$candidates = @(Get-Command py, python3, python -CommandType Application -ErrorAction Ignore | ForEach-Object Source)

# Blender brings a Python of its own.
$blenderFolders = @()
if ($env:BLENDER) { $blenderFolders += Split-Path $env:BLENDER }
if ($env:ProgramFiles) { $blenderFolders += Join-Path $env:ProgramFiles 'Blender Foundation/*' }
foreach ($folder in $blenderFolders | Where-Object { $_ }) {
    $candidates += @(Get-Item "$folder/*/python/bin/python.exe" -ErrorAction Ignore | ForEach-Object FullName)
}

foreach ($python in $candidates) {
    # The Microsoft Store's placeholder for python.exe fails this too.
    & $python -c 'import sys; sys.exit(sys.version_info < (3, 9))' 2>$null
    if ($LASTEXITCODE -eq 0) {
        & $python -B $tasks @args
        exit $LASTEXITCODE
    }
}

[Console]::Error.WriteLine('error: Python 3.9 or later is missing. Install it, then try again:')
[Console]::Error.WriteLine('    winget install Python.Python.3.12')
exit 1
