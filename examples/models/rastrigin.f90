! The Rastrigin function: 10 n + sum(x^2 - 10 cos(2 pi x)).
! Reads params.txt, one number a line, and writes out.txt. Given an argument, both names end in .<argument>.
program rastrigin
  use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
  implicit none
  real(dp), parameter :: pi = acos(-1.0_dp)
  character(len=256) :: line, suffix
  real(dp) :: x, total
  integer :: unit, status, n

  call get_command_argument(1, suffix)
  if (suffix /= '') suffix = '.' // trim(suffix)
  open (newunit=unit, file='params.txt' // trim(suffix), status='old', action='read', iostat=status)
  if (status /= 0) call fail('cannot open params.txt' // trim(suffix))

  n = 0
  total = 0
  do
    read (unit, '(a)', iostat=status) line
    if (status /= 0) exit
    if (line == '') cycle
    read (line, *, iostat=status) x
    if (status /= 0 .or. verify(trim(adjustl(line)), '0123456789+-.eE') /= 0) call fail('not a number: ' // trim(line))
    n = n + 1
    total = total + 10 + x**2 - 10 * cos(2 * pi * x)
  end do
  close (unit)
  if (n == 0) call fail('no parameters in params.txt' // trim(suffix))

  open (newunit=unit, file='out.txt' // trim(suffix), status='replace', action='write')
  write (unit, '(es25.16e3)') total
  close (unit)

contains

  subroutine fail(message)
    character(len=*), intent(in) :: message
    write (error_unit, '(2a)') 'rastrigin: ', message
    stop 1
  end subroutine

end program
