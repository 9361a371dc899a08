! GR4J, the daily rainfall-runoff model of Perrin, Michel and Andreassian (2003).
! Reads gr4j.nml and the forcing CSV named there: a header, then date, rain and potential evaporation (mm/day) as the
! first three columns. Writes the discharge (mm/day), one day a line.
program gr4j_model
  use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
  implicit none
  real(dp) :: x1 = huge(1.0_dp), x2 = huge(1.0_dp), x3 = huge(1.0_dp), x4 = huge(1.0_dp)
  character(len=4096) :: forcing_file = 'forcing.csv', output_file = 'discharge.txt'
  namelist /gr4j/ x1, x2, x3, x4, forcing_file, output_file
  real(dp), allocatable :: rain(:), evaporation(:)

  call read_settings()
  call read_forcing()
  call write_discharge(simulate())

contains

  function simulate() result(discharge)
    real(dp) :: discharge(size(rain))
    real(dp), dimension(ceiling(2 * x4)) :: slow_weights, quick_weights, slow, quick
    real(dp) :: store, routing, net, ratio, stored, percolation, effective, exchange, outflow
    integer :: day, j

    do j = 1, size(slow)
      slow_weights(j) = slow_curve(j / x4) - slow_curve((j - 1) / x4)
      quick_weights(j) = quick_curve(j / x4) - quick_curve((j - 1) / x4)
    end do
    slow = 0
    quick = 0
    store = 0.6_dp * x1
    routing = 0.7_dp * x3

    do day = 1, size(rain)
      net = rain(day) - evaporation(day)
      ratio = tanh(abs(net) / x1)
      if (net >= 0) then
        stored = x1 * (1 - (store / x1)**2) * ratio / (1 + store / x1 * ratio)
        effective = net - stored
      else
        stored = -store * (2 - store / x1) * ratio / (1 + (1 - store / x1) * ratio)
        effective = 0
      end if
      store = store + stored
      percolation = drainage(store, 2.25_dp * x1)
      store = store - percolation
      effective = effective + percolation

      slow = eoshift(slow, 1) + 0.9_dp * effective * slow_weights
      quick = eoshift(quick, 1) + 0.1_dp * effective * quick_weights
      exchange = x2 * (routing / x3)**3.5_dp
      routing = max(0.0_dp, routing + slow(1) + exchange)
      outflow = drainage(routing, x3)
      routing = routing - outflow
      discharge(day) = outflow + max(0.0_dp, quick(1) + exchange)
    end do
  end function

  pure real(dp) function drainage(level, capacity)
    real(dp), intent(in) :: level, capacity
    drainage = level * (1 - (1 + (level / capacity)**4)**(-0.25_dp))
  end function

  ! The two cumulative unit hydrographs, with time in units of x4.
  pure real(dp) function slow_curve(t)
    real(dp), intent(in) :: t
    slow_curve = min(t, 1.0_dp)**2.5_dp
  end function

  pure real(dp) function quick_curve(t)
    real(dp), intent(in) :: t
    quick_curve = merge(t**2.5_dp / 2, 1 - max(2 - t, 0.0_dp)**2.5_dp / 2, t <= 1)
  end function

  subroutine read_settings()
    character(len=512) :: message
    integer :: unit, status
    open (newunit=unit, file='gr4j.nml', status='old', action='read', iostat=status)
    if (status /= 0) call fail('cannot open gr4j.nml')
    read (unit, nml=gr4j, iostat=status, iomsg=message)
    if (status /= 0) call fail('gr4j.nml: ' // trim(message))
    close (unit)
    if (.not. all(abs([x1, x2, x3, x4]) < huge(x1))) call fail('gr4j.nml: x1, x2, x3 and x4 must each be a number')
    if (x1 <= 0 .or. x3 <= 0) call fail('gr4j.nml: x1 and x3 must be positive')
    if (x4 < 0.5_dp .or. x4 > 1000) call fail('gr4j.nml: x4 must be from 0.5 to 1000')
  end subroutine

  subroutine read_forcing()
    character(len=1024) :: line
    integer :: unit, status, lines, days, i
    open (newunit=unit, file=forcing_file, status='old', action='read', iostat=status)
    if (status /= 0) call fail('cannot open ' // trim(forcing_file))
    lines = 0
    do
      read (unit, '(a)', iostat=status) line
      if (status /= 0) exit
      lines = lines + 1
    end do
    rewind (unit)
    allocate (rain(lines), evaporation(lines))
    days = 0
    do i = 1, lines
      read (unit, '(a)') line
      if (i == 1 .and. scan(line(1:1), '0123456789') /= 0) call fail(trim(forcing_file) // ' has no header')
      if (i == 1 .or. line == '') cycle
      days = days + 1
      rain(days) = depth(line, 2, i)
      evaporation(days) = depth(line, 3, i)
    end do
    close (unit)
    if (days == 0) call fail(trim(forcing_file) // ' holds no days')
    rain = rain(:days)
    evaporation = evaporation(:days)
  end subroutine

  ! Cut out by hand, because a list-directed read skips an empty field without a word.
  real(dp) function depth(line, column, line_number)
    character(len=*), intent(in) :: line
    integer, intent(in) :: column, line_number
    character(len=:), allocatable :: field
    character(len=80) :: place
    integer :: i, status
    field = trim(line) // repeat(',', column)
    do i = 2, column
      field = field(index(field, ',') + 1:)
    end do
    field = trim(adjustl(field(:index(field, ',') - 1)))
    depth = -1
    read (field, *, iostat=status) depth
    if (status == 0 .and. verify(field, '0123456789+-.eE') == 0 .and. depth >= 0 .and. depth < huge(depth)) return
    write (place, '(a, i0, a, i0)') ', line ', line_number, ', column ', column
    call fail(trim(forcing_file) // trim(place) // ': expected a number of 0 or more, found "' // field // '"')
  end function

  subroutine write_discharge(discharge)
    real(dp), intent(in) :: discharge(:)
    integer :: unit, status
    open (newunit=unit, file=output_file, status='replace', action='write', iostat=status)
    if (status /= 0) call fail('cannot write ' // trim(output_file))
    write (unit, '(es25.16e3)') discharge
    close (unit)
  end subroutine

  subroutine fail(message)
    character(len=*), intent(in) :: message
    write (error_unit, '(2a)') 'gr4j: ', message
    stop 1
  end subroutine

end program
